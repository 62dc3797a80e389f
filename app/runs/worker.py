from contextlib import nullcontext


def working(settings, database):
    return nullcontext()
