"""One call to a model, as each product records it, and the ways to save such records."""

import json

import pandas as pd

from gaset_io.readers import File
from tests.files import csv_file, json_file, jsonl_file, workbook_file

PROMPT = "You answer for a shoe shop."


def said(role, content, **more):
    return {"role": role, "content": content, **more}


def request(turns, prompt=PROMPT):
    """`turns` alternate between the user and the model, and end with the question."""
    roles = ("user", "assistant")
    return [said("system", prompt), *(said(roles[n % 2], text) for n, text in enumerate(turns))]


def completion(answer):
    message = said("assistant", answer, reasoning_content="Let me think about it.")
    choices = [{"index": n, "message": message, "finish_reason": "stop"} for n in range(2)]
    return {"id": "c1", "object": "chat.completion", "model": "m", "choices": choices}


def langfuse(turns, answer):
    about = {"type": "GENERATION", "level": "DEFAULT", "promptName": "shop help desk"}
    return about | {"input": request(turns), "output": said("assistant", answer)}


def langfuse_trace(turns, answer):
    return {"name": "help", "input": {"args": turns[-1:], "kwargs": {}}, "output": answer}


def chain(turns, answer):
    inputs = {"question": turns[-1], "chat_history": request(turns)[1:-1]}
    return {"inputs": inputs, "outputs": {"answer": answer, "sources": ["a", "b"]}}


def litellm(turns, answer):
    sent = {"model": "m", "messages": request(turns)}
    return {"messages": [], "response": completion(answer), "proxy_server_request": sent}


def langchain(role, content):
    kind = {"system": "System", "user": "Human", "assistant": "AI"}[role]
    path = ["langchain", "schema", "messages", f"{kind}Message"]
    return {"lc": 1, "type": "constructor", "id": path, "kwargs": {"content": content}}


def langsmith(turns, answer):
    reply = {"text": answer, "type": "ChatGeneration", "message": langchain("assistant", answer)}
    inputs = {"messages": [[langchain(**message) for message in request(turns)]]}
    return {
        "run_type": "llm",
        "error": None,
        "inputs": inputs,
        "outputs": {"generations": [[reply]]},
    }


def langgraph(turns, answer):
    state = [{"type": ("human", "ai")[n % 2], "content": t} for n, t in enumerate([*turns, answer])]
    return {"inputs": {"messages": state[:-1]}, "outputs": {"messages": state}}


def otel(turns, answer):
    def message(role, content, before=()):
        return {"role": role, "parts": [*before, {"type": "text", "content": content}]}

    thought = {"type": "reasoning", "content": "Let me think about it."}
    attributes = {
        "gen_ai.system": "openai",
        "gen_ai.system_instructions": json.dumps([{"type": "text", "content": PROMPT}]),
        "gen_ai.input.messages": json.dumps([message(**m) for m in request(turns)[1:]]),
        "gen_ai.output.messages": json.dumps([message("assistant", answer, [thought])]),
    }
    return {"name": "chat m", "attributes": attributes}


def otlp(turns, answer):
    pairs = otel(turns, answer)["attributes"].items()
    attributes = [{"key": key, "value": {"stringValue": value}} for key, value in pairs]
    return {"name": "chat m", "status": {"code": 1}, "attributes": attributes}


def numbered_attributes(turns, answer):
    attributes = {
        f"gen_ai.prompt.{n}.{key}": value
        for n, message in enumerate(request(turns))
        for key, value in message.items()
    }
    reply = {"gen_ai.completion.0.role": "assistant", "gen_ai.completion.0.content": answer}
    return {"attributes": attributes | reply}


def responses(turns, answer):
    output = [
        {"type": "reasoning", "summary": [{"type": "summary_text", "text": "Let me think."}]},
        {"type": "web_search_call", "status": "completed"},
        said("assistant", [{"type": "output_text", "text": answer}], type="message"),
    ]
    sent = {"instructions": PROMPT, "input": request(turns)[1:] if turns[1:] else turns[0]}
    return {"request": sent, "response": {"status": "completed", "error": None, "output": output}}


def anthropic(turns, answer):
    content = [
        {"type": "thinking", "thinking": "Let me think about it."},
        {"type": "text", "text": "I will look that up."},
        {"type": "server_tool_use", "name": "web_search", "input": {"query": "shoes"}},
        {"type": "web_search_tool_result", "content": [{"title": "Shoes"}]},
        {"type": "text", "text": answer},
    ]
    result = {"type": "succeeded", "message": said("assistant", content, type="message")}
    return {"params": {"system": PROMPT, "messages": request(turns)[1:]}, "result": result}


def gemini(turns, answer):
    contents = [
        {"role": ("user", "model")[n % 2], "parts": [{"text": t}]} for n, t in enumerate(turns)
    ]
    parts = [{"text": "Let me think about it.", "thought": True}, {"text": answer}]
    reply = {"content": {"role": "model", "parts": parts}, "finishReason": "STOP"}
    sent = {
        "systemInstruction": {"role": "user", "parts": [{"text": PROMPT}]},
        "contents": contents,
    }
    return {"request": sent, "response": {"candidates": [reply]}}


def open_model(turns, answer):
    return {"messages": request(turns), "response": f"<think>\nLet me see.\n</think>\n\n{answer}"}


def structured_reply(turns, answer):
    return {"messages": request(turns), "response": completion(json.dumps({"answer": answer}))}


WITH_HISTORY = [
    *(langfuse, chain, litellm, langsmith, langgraph, otel, otlp, numbered_attributes),
    *(responses, anthropic, gemini, open_model, structured_reply),
]
PRODUCTS = [langfuse_trace, *WITH_HISTORY]


def calls(product, pairs, turns=2):
    """Conversations of so many turns, with a record for each call."""
    records = []
    for n, (question, answer) in enumerate(pairs):
        history = [text for pair in pairs[n - n % turns : n] for text in pair]
        records.append(product([*history, question], answer))
    return records


def encoded(records, encode=json.dumps):
    return [
        {key: encode(v) if isinstance(v, dict | list) else v for key, v in record.items()}
        for record in records
    ]


def as_csv(records, **dialect):
    return csv_file([record.values() for record in records], records[0], **dialect)


def twice(value):
    return json.dumps(json.dumps(value))


SAVED = {
    "lines": jsonl_file,
    "list": json_file,
    "page": lambda records: json_file({"data": records, "meta": {"page": 1}}),
    "batches": lambda records: jsonl_file([{"batch": [{"spans": [r]}]} for r in records]),
    "envelope": lambda records: jsonl_file([{"n": 1, "record": record} for record in records]),
    "strings": lambda records: jsonl_file(encoded(records)),
    "lines as strings": lambda records: jsonl_file(map(json.dumps, records)),
    "cells": lambda records: as_csv(encoded(records)),
    "cells twice": lambda records: as_csv(encoded(records, twice), encoding="utf-16"),
    "cells by Python": lambda records: as_csv(encoded(records, repr), delimiter=";"),
    "one cell": lambda records: as_csv([{"n": 1, "log": json.dumps(r)} for r in records]),
    "every cell": lambda records: as_csv(
        [{k: json.dumps(v) for k, v in r.items()} for r in records]
    ),
    "sheet": lambda rs: workbook_file(Log=[list(rs[0]), *(list(r.values()) for r in encoded(rs))]),
    "parquet": lambda records: File("log.parquet", pd.DataFrame(encoded(records)).to_parquet()),
}
