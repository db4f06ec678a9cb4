LIMITS: tuple[int, int]
POLE_TEXT: str
TOO_LARGE_TEXT: str

def status_text(status: int) -> str: ...
