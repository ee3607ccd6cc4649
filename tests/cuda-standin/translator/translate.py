"""Turns a PTX module into a shared library for the driver: translate.py MODULE.ptx LIBRARY.so"""

import subprocess
import sys
from pathlib import Path

from instructions import Translator
from operands import C_TYPES
from syntax import Kernel, Label, Unknown, parse

# NVIDIA's compiler, too, fuses a product and a sum where it can.
COMPILER = ["gcc", "-O2", "-march=native", "-ffp-contract=fast", "-fno-strict-aliasing", "-fno-math-errno"]


def declarations_of(kernel: Kernel) -> list[str]:
    """Registers of a type that the stand-in lacks are left out, so that any use of them is an error."""
    known = {register: ptx_type for register, ptx_type in kernel.registers.items() if ptx_type in C_TYPES}
    return [f"{C_TYPES[ptx_type]} {register[1:]} = 0;" for register, ptx_type in known.items()]


def c_source_of(kernel: Kernel) -> str:
    """An instruction counts even when its guard skips it, since a card issues it all the same."""
    translator = Translator(kernel)
    body = [
        f"{line.name}:;" if isinstance(line, Label) else f"instructions++; {translator.translate(line)}"
        for line in kernel.body
    ]
    return "\n".join(
        [
            '#include "kernel.h"',
            "static uint64_t run_thread(const Group *group, uint32_t thread) {",
            "uint64_t instructions = 0;",
            *declarations_of(kernel),
            *body,
            "}",
            "const Kernel kernel = {",
            f'.name = "{kernel.name}",',
            f".parameter_bytes = {kernel.parameters.size},",
            f".shared_bytes = {kernel.shared.size},",
            f".memory_instructions = {translator.operands.memory_instructions},",
            f".barriers = {translator.barriers},",
            ".run_thread = run_thread,",
            "};",
        ]
    )


def main(module: Path, library: Path) -> int:
    try:
        source = c_source_of(parse(module.read_text()))
    except Unknown as unknown:
        print(f"MOCK: unknown PTX in {module}: {unknown}", file=sys.stderr)
        return 1

    # Another process may want the same library, and must not find half of it.
    draft = module.with_suffix(".draft")
    options = ["-shared", "-fPIC", "-I", str(Path(__file__).parent), "-x", "c", "-", "-o", str(draft), "-lm"]
    if subprocess.run([*COMPILER, *options], input=source, text=True, check=False).returncode != 0:
        return 1
    module.replace(library.with_suffix(".ptx"))
    draft.replace(library)
    return 0


if __name__ == "__main__":
    sys.exit(main(module=Path(sys.argv[1]), library=Path(sys.argv[2])))
