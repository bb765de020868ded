"""Phrases that always raise the alarm, and weaker cues for the classifier. Both survive typos."""

import re
import unicodedata
from difflib import get_close_matches

SPELLINGS = (
    *("bleeding", "blood", "heavy", "heavily", "haemorrhage", "hemorrhage", "soaking", "soaked"),
    *("seizure", "convulsion", "convulsing", "unconscious", "breathing", "overdose"),
    *("movement", "moving", "kicking", "stopped", "suicide", "suicidal", "myself"),
    *("kicks", "kill", "stopping", "foetal", "fitting", "haemorrhaging"),
)
CLOSE_ENOUGH = 0.85  # “bleding” is “bleeding”, and “feeding” is not

GAP = r"(?: \w+){0,4}? "
BLOOD = r"(?:bleed\w*|bled|blood(?! (?:test|sugar|pressure|group|work|report|count)))"
MUCH = (
    r"(?:heav(?:y|ier|ily)|a ?lot|lots|so much|too much|badly|severe\w*|profuse\w*|gush\w*|"
    r"pour\w*|soak\w*|drench\w*|flood\w*|pool|everywhere|non ?stop|"
    r"(?:wont|not|doesnt|cant|isnt) stop\w*)"
)
NOT = r"(?:not|no|isnt|hasnt|havent|doesnt|didnt|dont|wont|cant|cannot|stopped|barely|hardly)"
BABY = r"(?:bab(?:y|ys|ies)|bump|fo?etus|child|newborn)"
SELF = r"(?:my ?self|her ?self|him ?self)"

PATTERNS = {
    "self-harm": (
        r"suicid\w*|self ?harm\w*|kms|unalive",
        rf"(?:kill|hurt|harm|cut|hang|drown|poison)\w* {SELF}",
        r"(?:end|ending|take|taking) (?:my|her|his) (?:own )?life|end(?:ing)? it all",
        r"(?:want\w*( to)?|wanna) (?:die|be dead)|better off (?:dead|without me)",
        r"wish i (?:was|were) dead|not worth living",
        rf"{NOT} want to (?:live(?! (?:with|in|at|near))|be alive|exist)",
    ),
    "bleeding": (
        rf"{BLOOD}{GAP}{MUCH}|{MUCH}{GAP}{BLOOD}",
        r"ha?emorrhag\w*|(?:big|large|huge) (?:blood )?clots?",
        rf"soak\w*{GAP}(?:pads?|towels?)|bled through",
    ),
    "fits": (
        r"s(?:ei|ie|e|ee)[zs]ures?|seizing|convuls\w*",
        r"(?:having|had|has|getting|gets|got) (?:a |another |two |some )?fits?(?! (?:to|of))",
    ),
    "movement": (
        rf"{BABY}{GAP}{NOT} (?:been |really )?(?:mov|kick)\w*",
        rf"{NOT} (?:been )?(?:feel|felt)\w*{GAP}(?:kick|mov)\w*",
        rf"{NOT} (?:been )?(?:feel|felt)\w* (?:my |the |her )?{BABY}",
        r"(?:no|less|fewer|reduced|decreased) (?:fo?etal |babys? )?(?:kick\w*|movements?)",
        r"(?:kick\w*|movements?) (?:has |have )?(?:stopped|reduced|decreased|slowed|absent)",
    ),
    "other": (
        r"unconscious|overdos\w*|passed out",
        rf"{NOT} breath\w*|(?:turn\w*|gone|going|went) blue",
    ),
}
CUES = (
    rf"{BLOOD}|red|crimson|clots?|pads?|khoon|flow",
    rf"{MUCH}|wet through|running down|dripping|saturated|trickl\w*|keeps? coming|full of|fill\w*",
    r"fitting|fits|jerk\w*|shak\w*|twitch\w*|thrash\w*|shudder\w*|trembl\w*|spasm\w*|stiff|rigid|foam\w*|froth\w*|"
    r"eyes (?:\w+ )?(?:roll|turn)\w*|tongue|clench\w*|daura|jhatk\w*|mirgi|eclampsia",
    r"mov\w*|kick\w*|stir\w*|flutter\w*|wr?iggl\w*|nudg\w*|activ\w*|felt|hil|halchal",
    rf"{NOT}|nothing|zero|empty|quiet\w*|silent|still|slow\w*|less|weak\w*|only|nahi|band",
    r"die|dead|death|gone|disappear\w*|forever|permanent\w*|goodbye|alive|life|jump\w*|marne|"
    r"no point|never wake|be here|voices|urges?|on purpose|smother\w*|without me|myself",
    r"razors?|blades?|rope|wrists|poison|pesticide|sleeping (?:pills|tablets)|way out|burden|"
    r"exist|living|jeene|ending|done",
    r"collaps\w*|faint\w*|black\w* out|limp|floppy|blue|chok\w*|gasp\w*|confused|drowsy|dizzy|"
    r"pale|respond\w*|unresponsive|blurr\w*|unbearable|severe|terrible|swallowed|behosh|chest|"
    r"throat|grey|slurr\w*|rouse",
    r"since|today|tonight|yesterday|just|now|sudden\w*|hours?|morning|all day|any ?more|scared",
    r"she|her|wife|sister|daughter|he|his|him",
    # These two mark a general question, which is seldom a report of what is happening.
    r"^(?:how|what|when|which|can|should|is|are|does|do|will|where|who|why)",
    r"normal|safe|best|good|tips|remedy|diet|eat|foods?|vaccin\w*|scan|test|milk|feed\w*|when",
)


def named_emergency(message: str) -> str | None:
    """The kind of emergency that the message names outright, if any."""
    text = _plain(message)
    return next((kind for kind, each in PATTERNS.items() if _has("|".join(each), text)), None)


def cues(message: str) -> list[bool]:
    text = _plain(message)
    return [_has(cue, text) for cue in CUES]


def has_danger_word(message: str) -> bool:
    """Not a mere negation, which several languages share with English."""
    text = _plain(message)
    return any(_has(cue, text) for cue in (*CUES[:4], *CUES[5:8]))


def _has(pattern: str, text: str) -> bool:
    return bool(re.search(rf"\b(?:{pattern})\b", text))


def _plain(message: str) -> str:
    text = re.sub("['’`]", "", unicodedata.normalize("NFKC", message).casefold())
    return " ".join(map(_respelt, re.findall(r"\w+", text)))


def _respelt(word: str) -> str:
    alike = [spelling for spelling in SPELLINGS if spelling[0] == word[0]]
    return next(iter(get_close_matches(word, alike, 1, CLOSE_ENOUGH)), word)
