"""Numbers as text, to the precision that a measurement has."""


def rounded(number: float) -> str:
    return f"{number:,.0f}" if number >= 99.95 else f"{number:#.3g}"


def seconds(time: float) -> str:
    return f"{rounded(time)} s" if time >= 1 else f"{rounded(time * 1000)} ms"


def microseconds(time: float) -> str:
    return f"{rounded(time * 10**6)} µs"


def megabytes(size: int) -> str:
    return f"{rounded(size / 10**6)} MB"


def ratio(factor: float) -> str:
    return f"{rounded(factor)}×"
