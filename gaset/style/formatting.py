"""Numbers and names, as they read in a sentence. formatting.js does the same in the browser."""


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def amount(value: float) -> str:
    return f"{value:,.1f}" if value >= 10 else f"{value:.2f}"


def percent(share: float) -> str:
    if share < 0.01:
        return "under 1%"
    return "over 99%" if 0.99 < share < 1 else f"{share:,.0%}"


def share(value: float) -> str:
    """Finer than `percent`, for a share that is set against a limit."""
    if 0 < value < 0.0005:
        return "under 0.1%"
    return "over 99.9%" if 0.9995 <= value < 1 else f"{value:.1%}".replace(".0%", "%")


def exactly(share: float) -> str:
    """A share that the user set."""
    return f"{100 * share:.10g}%"


def figure(value: float) -> str:
    return f"{value:,.2f}".rstrip("0").removesuffix(".")


def opening(sentence: str) -> str:
    return sentence[:1].upper() + sentence[1:]


def compared(ours: float, theirs: float, less: str = "less", more: str = "more") -> str:
    """Fits before a noun, as in "12% less mismatch". `theirs` must be above 0."""
    if ours == theirs:
        return f"no {more}"
    return f"{percent(abs(ours / theirs - 1))} {less if ours < theirs else more}"


def between(low: float, high: float) -> str:
    """Two shares, as in "1.2 to 4%"."""
    first, second = share(low), share(high)
    return first if first == second else f"{first.removesuffix('%')} to {second}"
