"""What people call their columns. In each list, an earlier word wins over a later one."""
# ruff: noqa: RUF001

SURE = {
    "question": """question questions questiontext q query prompt instruction queries prompts
        pregunta preguntas consulta pergunta perguntas questão dúvida frage fragen anfrage
        domanda domande vraag vragen fråga frågor spørgsmål spørsmål kysymys pytanie pytania
        otázka kérdés întrebare pitanje soru sorular pertanyaan soalan tanong swali câuhỏi
        ερώτηση вопрос вопросы запрос питання запитання въпрос שאלה سؤال السؤال الأسئلة سوال پرسش
        प्रश्न सवाल প্রশ্ন கேள்வி ప్రశ్న คำถาม 问题 問題 提问 提問 问 問 質問 問い合わせ 질문 문의""",
    "answer": """answer answers answertext a response reply completion responses replies
        respuesta respuestas resposta respostas réponse réponses antwort antworten risposta
        risposte antwoord antwoorden svar vastaus odpowiedź odpowiedzi odpověď válasz răspuns
        odgovor cevap cevaplar yanıt jawaban jawapan sagot jibu trảlời câutrảlời απάντηση
        ответ ответы відповідь отговор תשובה جواب الجواب إجابة الإجابة پاسخ उत्तर जवाब উত্তর
        பதில் సమాధానం คำตอบ 答案 回答 回复 回覆 答复 答 答え 답변 대답 응답 답""",
    "label": """intent label intents labels category class intención intenção intention intento
        absicht etiqueta étiquette etichetta rótulo categoría catégorie kategorie categorie
        kategori kategoria clase classe klasse метка категория интент намерение класс تصنيف فئة
        الفئة श्रेणी 意图 意圖 标签 標籤 类别 類別 分类 分類 ラベル カテゴリ カテゴリー 意図
        의도 라벨 레이블 분류 카테고리""",
    "topic": """topic category topics theme tema thème thema sujet onderwerp argomento temat konu
        categoría catégorie kategorie categorie kategori kategoria тема категория موضوع الموضوع
        विषय 主题 主題 类别 類別 分类 分類 トピック カテゴリ カテゴリー 주제 분류 카테고리""",
}
LIKELY = {
    "question": """utterance utterances inquiry enquiry input inputs request problem ques qn
        usermessage customermessage usertext userinput customertext text texts sentence sentences
        message phrase phrases patterns pattern examples example texto texte testo tekst frase
        satz mensaje mensagem nachricht demande текст сообщение фраза نص النص पाठ 文本 句子 内容
        テキスト 発話 텍스트 문장 발화 inputtranscript""",
    "answer": """output outputs ans solution resolution groundtruth assistant chatbot bot gpt
        assistantmessage botmessage agentmessage targettext ideal solución lösung решение""",
    "label": "tag tags target y",
    "topic": "intent label section tag",
}
# These count only where the cells read like sentences.
VAGUE = {
    "question": """user human customer client patient ask issue faq body description content
        document documents pagecontent summary title subject name titel título titre word term""",
    "answer": """target targets reference expected chosen agent ai support doctor body text content
        description explanation""",
    "label": "",
    "topic": "",
}
HEADINGS = "title subject name titel título titre"
BODIES = "body text content description"

# Words that leave a name's meaning as it is: "user question text" is a question.
FILLERS = """text texts user users customer client the your our my faq frequently asked bot agent
    assistant model ai gold correct expected ideal accepted best final original raw full main
    content body value string name data en english kunden benutzer de del la du"""
# Words that make it something else: "question id" is not a question.
ABOUT = """id ids idx index no nr num number count counts len length size type types kind date time
    timestamp at score scores rating votes url link lang language category topic label tag tags
    status state start end offset tokens token embedding embeddings emb vector vectors vec author
    by source hash uuid key code format template wrong incorrect rejected suggested related
    ms seconds latency cost price confidence quality role reason
    编号 編號 序号 类型 類型 分类 分類 类别 时间 時間 番号 日時 者 数 번호 유형 일시"""
# Columns that are never taken for a question or an answer on their content alone.
ASIDES = """note notes comment comments remark remarks source url link author metadata system
    passage evidence keywords user username email country region city channel platform"""
COUNTS = "usage token tokens cost costs price latency"  # an object of numbers about a call
VECTORS = "embedding embeddings embed embeds emb embs vector vectors vec vecs"

# Flags that keep a message from the asker when they are true, and when they are false.
HIDING = """private internal note whisper hidden deleted draft debug system thought thinking
    reasoning tool memo secret confidential staffonly agentonly agentsonly
    preamble intern interne interno privat privé privado"""
SHOWING = "public visible published"
AROUND_A_FLAG = """is message comment call step only visually from conversation to for customer
    user externally jsd"""
MESSAGE_KEYS = "content text value parts message utterance body"
TEXT_KEYS = f"{MESSAGE_KEYS} answer response answertext inputtext"
# What a tracing tool puts around a call's input and output.
ENVELOPES = "args kwargs result results attributes params payload"

TIMES = """timestamp time starttime createdat datetime date created ts started sent asked received
    inserted logged when fecha hora datum zeit zeitstempel horodatage data дата время 时间 時間
    日期 日時 일시 날짜 التاريخ الوقت วันที่ เวลา"""
OF_ARRIVAL = """start create creation request event message question query log call at on stamp utc
    unix epoch iso ms nano"""

CONVERSATIONS = "conversation conv chat session thread dialog dialogue ticket case room"
HISTORY = "history previousresponseid previousinteractionid"
TENANTS = "tenant tenantid teamid org orgid organization organisation workspace projectid"
AROUND_A_STATUS = """http response request result call code type message msg is has outer attributes
    body metadata meta log"""
FAILURES = """error errored failed failure fail fatal timeout timedout ratelimited incomplete
    exception statuscodeerror"""
ERRORS = "error errors exception failed failure"
# Words in the name of the field that says why a reply ended, and its values for too soon.
ENDINGS = "finish stop done incomplete"
CUT_OFF = "length maxtokens maxoutputtokens modellength finishreasonmaxtokens"
# The steps of a trace: those that call a model, and the others.
STEP_KEYS = "type runtype kind spankind observationtype"
TRACE_KEYS = "traceid contexttraceid"
SPAN_KEYS = "spanid contextspanid id"
PARENT_KEYS = "parentspanid parentid parentrunid parentobservationid"
CALLS = "llm generation chat chatmodel"
STEPS = """span chain tool retriever reranker parser prompt embedding event agent guardrail
    evaluator"""
