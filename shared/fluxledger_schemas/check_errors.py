"""How far off a field check is, and whether it fails. The calculation states both as equations."""


def check_error(true_value: float, shown: float, shown_at_zero: float) -> float:
    """The larger of the errors at the span and at zero, in per cent of the true value."""
    return 100 * max(abs(shown - true_value), abs(shown_at_zero)) / true_value


def check_fails(error_pct: float, max_error_pct: float) -> float:
    """1 or 0. Exactly the permissible error passes, though floats make 2.575 for 2.5 a little over 3%."""
    return 1 if error_pct > max_error_pct + 1e-9 else 0
