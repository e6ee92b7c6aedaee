import subprocess


def text_of(pdf):
    """As one line, so that a phrase is found wherever it wraps."""
    return " ".join(subprocess.check_output(["pdftotext", "-", "-"], input=pdf).decode().split())
