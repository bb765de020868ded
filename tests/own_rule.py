"""Rules as a student would write them, for tests that save one as a file."""

FAR = '''from gaset_core import SimplePolicy


class PayIfFar(SimplePolicy):
    """Pays unless a stored question is near."""

    def choose(self, question, entries):
        gaps = ((entries - question) ** 2).sum(axis=1)
        return gaps.argmin(), gaps.min() > self.cost
'''


def ending(line, name="PayIfFar"):
    """The same rule, with another line 9."""
    return FAR.replace("return gaps.argmin(), gaps.min() > self.cost", line).replace(
        "PayIfFar", name
    )
