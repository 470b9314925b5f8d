import { once } from 'node:events';
import type { Server } from 'node:http';
import { type AddressInfo, isIP, isIPv6 } from 'node:net';
import { codeOf, IrError, messageOf } from '../errors.js';

function causeAndRemedy(error: unknown): string {
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return 'the port is in use; choose another with --port, or any free one with --port 0';
    case 'EACCES':
      return 'the port needs more rights; choose one above 1023 with --port';
    case 'EADDRNOTAVAIL':
    case 'EAFNOSUPPORT':
    case 'EINVAL':
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return 'this machine has no such address; give --host one of its own, such as 127.0.0.1';
    default:
      return `${messageOf(error)}; try another --host or --port`;
  }
}

function authority(host: string, port: number): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** Starts listening, and gives the address that was bound and the URL at which a browser here finds it. */
export async function listen(server: Server, host: string, port: number): Promise<{ address: string; url: string }> {
  // Node takes an empty host for every address of the machine.
  if (!isIP(host) && !/^[\w-]+(\.[\w-]+)*$/.test(host))
    throw new IrError('INVALID_OPTION', `"${host}" is no address or host name; give --host one such as 127.0.0.1.`);
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    throw new IrError('IO', `Cannot listen on ${authority(host, port)}: ${causeAndRemedy(cause)}.`, { cause });
  }
  const { address, port: bound } = server.address() as AddressInfo;
  return { address, url: `http://${authority(/^(0\.0\.0\.0|::)$/.test(address) ? 'localhost' : host, bound)}/` };
}
