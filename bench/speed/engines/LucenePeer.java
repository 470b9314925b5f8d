// Lucene's side of the benchmark. It speaks the protocol of peer.js.
import java.io.*;
import java.nio.file.*;
import java.util.*;
import org.apache.lucene.analysis.*;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.util.CharTokenizer;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.search.*;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.spans.*;
import org.apache.lucene.store.*;

public class LucenePeer {
  static final int NEAR_DISTANCE = 5;
  static boolean plain, ids;
  static Analyzer analyzer;
  static IndexSearcher searcher;

  static class PlainAnalyzer extends Analyzer {
    protected TokenStreamComponents createComponents(String field) {
      Tokenizer words = new CharTokenizer() {
        protected boolean isTokenChar(int c) {
          return c > 127 || Character.isLetterOrDigit(c);
        }
      };
      return new TokenStreamComponents(words, new LowerCaseFilter(words));
    }
  }

  static double build(Path folder, Path corpus) throws IOException {
    String[] documents = Files.readString(corpus).split("\0");
    long started = System.nanoTime();
    Directory directory = new MMapDirectory(folder);
    try (IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig(analyzer).setRAMBufferSizeMB(256))) {
      Field body = new TextField("body", "", plain ? Field.Store.NO : Field.Store.YES);
      Field id = new StringField("id", "", Field.Store.YES);
      for (int i = 0; i < documents.length; i++) {
        body.setStringValue(documents[i]);
        if (ids) id.setStringValue(String.valueOf(i));
        writer.addDocument(ids ? List.of(id, body) : List.of(body));
      }
      writer.forceMerge(1);
    }
    double milliseconds = (System.nanoTime() - started) / 1e6;
    searcher = new IndexSearcher(DirectoryReader.open(directory));
    searcher.setQueryCache(null);
    return milliseconds;
  }

  static Term termOf(String word) throws IOException {
    try (TokenStream tokens = analyzer.tokenStream("body", word)) {
      tokens.reset();
      String text = tokens.incrementToken() ? tokens.getAttribute(CharTermAttribute.class).toString() : word;
      tokens.end();
      return new Term("body", text);
    }
  }

  static Query both(Term a, Occur first, Term b, Occur second) {
    return new BooleanQuery.Builder().add(new TermQuery(a), first).add(new TermQuery(b), second).build();
  }

  static Query queryOf(String operator, String[] words) throws IOException {
    Term a = termOf(words[0]), b = termOf(words[words.length - 1]);
    switch (operator) {
      case "term": return new TermQuery(a);
      case "AND": return both(a, Occur.MUST, b, Occur.MUST);
      case "OR": return both(a, Occur.SHOULD, b, Occur.SHOULD);
      case "NOT": return both(a, Occur.MUST, b, Occur.MUST_NOT);
      case "phrase": return new PhraseQuery("body", a.bytes(), b.bytes());
      case "NEAR": return new SpanNearQuery(new SpanQuery[] {new SpanTermQuery(a), new SpanTermQuery(b)}, NEAR_DISTANCE, false);
      default: return new PrefixQuery(new Term("body", words[0]));
    }
  }

  static int top(Query query) throws IOException {
    // Counting stops at 10 hits, which lets Lucene skip as much as it can.
    TopScoreDocCollector collector = TopScoreDocCollector.create(10, 10);
    searcher.search(query, collector);
    return collector.topDocs().scoreDocs.length;
  }

  static String run(String[] request) throws IOException {
    Query[] queries = new Query[request.length - 4];
    for (int i = 0; i < queries.length; i++) queries[i] = queryOf(request[1], request[i + 4].split("\\+"));
    boolean counts = request[2].equals("count");
    int[] hits = new int[queries.length];
    int passes = 0;
    long started = System.nanoTime(), end = started + Long.parseLong(request[3]) * 1_000_000;
    do {
      for (int i = 0; i < queries.length; i++) hits[i] = counts ? searcher.count(queries[i]) : top(queries[i]);
      passes++;
    } while (System.nanoTime() < end);
    StringBuilder answer = new StringBuilder().append((System.nanoTime() - started) / 1e3 / passes / queries.length);
    for (int count : hits) answer.append(' ').append(count);
    return answer.toString();
  }

  public static void main(String[] args) throws IOException {
    ids = args[1].equals("ids");
    plain = ids || args[1].equals("plain");
    analyzer = plain ? new PlainAnalyzer() : new EnglishAnalyzer();
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = input.readLine()) != null; ) {
      String[] request = line.split("\t");
      System.out.println(request[0].equals("build") ? build(Path.of(args[0]), Path.of(request[1])) : run(request));
    }
  }
}
