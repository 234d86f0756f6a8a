"""Presses Ctrl-C in a real gp on a terminal, during work that would take hours."""

import os
import pty
import select
import sys
import time

child, terminal = pty.fork()
if child == 0:
    os.execvp("gp", ["gp", "-q", "-f", sys.argv[1]])


def expect(text, keys=""):
    os.write(terminal, keys.encode())
    seen = b""
    while text.encode() not in seen:
        assert select.select([terminal], [], [], 60)[0], f"waited for {text!r}, and saw {seen!r}"
        seen += os.read(terminal, 4096)


expect("? ")
for threads in (1, 2):
    expect("started", f'default(nbthreads, {threads}); print("star", "ted"); spqtraces(x^3*y + y^3 + x + 1, 2^26);\n')
    time.sleep(1)
    expect("break> ", "\x03")
    expect("? ", "break\n")
    expect("trace 6", 'print("trace ", spqtrace(x^3*y + y^3 + x, 29))\n')
os.write(terminal, b"quit\n")
assert os.waitpid(child, 0)[1] == 0
