"""Stand-ins for the official registers, on loopback. They follow the registers' documents, and hold invented accounts."""

from contextlib import ExitStack, contextmanager

from stand_ins.registers import KEYS, REGISTERS


@contextmanager
def serving():
    """The servers by their code, and the variables that lead to them."""
    with ExitStack() as stack:
        servers = {register.code: stack.enter_context(register().running()) for register in REGISTERS}
        yield servers, KEYS | {f"FINHEALTH_{code}_URL": server.url for code, server in servers.items()}
