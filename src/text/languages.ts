export interface Language {
  /** Function words, as written and apart by spaces. An index keeps its own copy of the list. */
  readonly stopwords: string;
  /** What the stemmer takes: plain `a` to `z`, folded words, or words with their accents. Absent without a stemmer. */
  readonly stemmer?: 'ascii' | 'folded' | 'accented';
}

export const LANGUAGES: ReadonlyMap<string, Language> = new Map(
  Object.entries<Language>({
    en: {
      stemmer: 'ascii',
      stopwords: `a about after again against all also although am among an and another any anyone anything are as at be
        because been before being between both but by can could did do does doing done during each either else ever
        every for from had has have having he hence her here hers herself him himself his how however i if in into is
        it its itself just may me might more most much must my myself neither no nor not of on only onto or other
        others our ours ourselves shall she should since so some such than that the their theirs them themselves then
        there therefore these they this those though through thus to too toward towards unless until upon very via was
        we were what when where whereas whether which while who whom whose why will with within would yet you your
        yours yourself`,
    },
    de: {
      stemmer: 'accented',
      stopwords: `aber als am an auch auf aus bei bin bis bist da das dass dem den denn der des dich die diese diesem
        diesen dieser dieses dir doch du durch ein eine einem einen einer eines er es für hat hatte haben ich ihm ihn
        ihr ihre im in ist mich mir mit nach nicht ob oder sein seine sich sie sind so um und uns über vom von vor war
        waren was weil wenn wer werden wie wir wird wo wurde zu zum zur`,
    },
    es: {
      stemmer: 'accented',
      stopwords: `a al como con cual cuando de del desde donde e el ella ellas ellos en entre es esa ese eso esta este
        esto estos fue ha han hasta la las le les lo los me mi ni no nos o para pero por porque que quien se si sin
        sobre son su sus te tu u un unas unos una y yo`,
    },
    fa: { stopwords: 'از است اما این آن اگر با بر برای به تا در را که ما من نیز هم و یا یک' },
    fr: {
      stemmer: 'accented',
      stopwords: `à au aux avec ce ces cet cette d dans de des dont du elle elles en est et il ils j je l la le les leur
        leurs lui ma me mes mon ne ni nos notre nous on ont ou par pas pour qu que qui sa sans se ses si sont sur ta te
        tes tu un une vos votre vous y`,
    },
    id: {
      stemmer: 'ascii',
      stopwords: `adalah akan atau bagi bahwa dalam dan dari dengan di dia ia ini itu jika juga kami kamu karena ke
        kepada kita mereka oleh pada saya sebagai sudah telah tetapi tidak untuk yang`,
    },
    it: {
      stemmer: 'accented',
      stopwords: `a ad agli ai al all alla alle allo che chi ci come con da dai dal dall dalla degli dei del dell della
        delle dello di e ed fra gli ha hanno i il in io l la le lei lo loro lui ma mi ne nei nel nell nella noi non o
        per questa questo se si sono su sua sul sulla suo ti tra tu un una uno voi`,
    },
    // Each character of these scripts is a word, and none is worth stemming or leaving out.
    ja: { stopwords: '' },
    ko: { stopwords: '' },
    zh: { stopwords: '' },
    nl: {
      stemmer: 'accented',
      stopwords: `aan als bij dan dat de deze die dit door een en er had heb hebben heeft hem het hij hun ik in is je
        maar me met mij naar niet of om ons ook op over te tot u uit van voor was wat we werd wie wij worden wordt ze
        zich zij zijn zo`,
    },
    no: {
      stemmer: 'accented',
      stopwords: `at av ble da de dem den denne dere det dette du eller en er et for fra ha hadde han hans har hun hva
        hvem hvor i ikke jeg med meg men når og om oss på seg sin som så til var ved vi å`,
    },
    pt: {
      stemmer: 'accented',
      stopwords: `a ao aos as com como da das de do dos e ela elas ele eles em entre essa esse esta este eu foi isso
        isto lhe mas me na nas não nem no nos num numa o os ou para pela pelo por quando que quem se sem seu seus sua
        suas te um uma`,
    },
    ru: {
      stemmer: 'folded',
      stopwords: `а без бы был была были было быть в во вы да для до его ее ей если же за и из или им их к как ко ли
        мне мы на над не него нет ни но о об он она они оно от по под при про с со так то ты у что чтобы эта эти это
        этот я`,
    },
    sv: {
      stemmer: 'accented',
      stopwords: `att av de dem den denna det detta dig du där eller en ett från för hade han hans har hon hur i inte
        jag med men mig ni när och om oss på sig sin som så till vad var vem vi vid är`,
    },
    uk: {
      stemmer: 'folded',
      stopwords: `а або але без би був була були було бути в ви від він вона вони воно для до же з за і із й його її їх
        ми на над не ні по під при про та так ти то у це цей ці ця чи що щоб я як якщо`,
    },
  }),
);
