"""Reads the PTX that ILGPU writes: one kernel in a module, and one statement on a line."""

import re
from dataclasses import dataclass, field

ENTRY = re.compile(r"\.visible\s+\.entry\s+(\w+)\s*\((.*?)\)\s*\{(.*)\}", re.DOTALL)
HEADER = re.compile(r"\.(version|target|address_size)\s+\S+")
ARRAY = re.compile(r"\.(param|shared)\s+\.align\s+(\d+)\s+\.b8\s+(\w+)\[(\d+)\];?")
SCALAR_PARAMETER = re.compile(r"\.param\s+\.[bsuf](\d+)\s+(\w+)")
REGISTERS = re.compile(r"\.reg\s+\.(\w+)\s+%(\w+)<(\d+)>;")
LABEL = re.compile(r"(\w+):")
INSTRUCTION = re.compile(r"(?:@(!?)(%p\d+)\s+)?([a-z][\w.]*)\s*(.*);")

# An operand is a list in braces, or else runs to the next comma.
OPERAND = re.compile(r"\{[^}]*\}|[^,\s][^,]*")


class Unknown(Exception):
    """PTX that the stand-in does not know, and will not guess at."""


@dataclass(frozen=True)
class Label:
    name: str


@dataclass(frozen=True)
class Instruction:
    """Such as `@!%p1 add.s32 %r1, %r2, 3;`, which runs unless the guard %p1 is set."""

    text: str
    opcode: str
    operands: list[str]
    guard: str | None
    is_guard_negated: bool


@dataclass
class Space:
    """Variables that lie one after the other, each at a multiple of its alignment."""

    offsets: dict[str, int] = field(default_factory=dict)
    sizes: dict[str, int] = field(default_factory=dict)
    size: int = 0

    def add(self, name: str, size: int, alignment: int) -> None:
        padding = -self.size % alignment
        self.offsets[name] = self.size + padding
        self.sizes[name] = size
        self.size += padding + size


@dataclass
class Kernel:
    name: str
    parameters: Space = field(default_factory=Space)
    shared: Space = field(default_factory=Space)

    # Each register's declared type, such as "b32" for "%r1".
    registers: dict[str, str] = field(default_factory=dict)
    body: list[Label | Instruction] = field(default_factory=list)


def parse(ptx: str) -> Kernel:
    ptx = re.sub(r"//.*", "", ptx)
    entry = ENTRY.search(ptx)
    if entry is None:
        raise Unknown("a module with no kernel")
    for line in lines_of(ptx[: entry.start()] + ptx[entry.end() :]):
        if not HEADER.fullmatch(line):
            raise Unknown(line)

    kernel = Kernel(name=entry[1])
    for line in lines_of(entry[2]):
        add_parameter(kernel, line.rstrip(","))
    for line in lines_of(entry[3]):
        add_statement(kernel, line)
    return kernel


def lines_of(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def add_parameter(kernel: Kernel, line: str) -> None:
    if array := ARRAY.fullmatch(line):
        kernel.parameters.add(array[3], size=int(array[4]), alignment=int(array[2]))
    elif scalar := SCALAR_PARAMETER.fullmatch(line):
        size = int(scalar[1]) // 8
        kernel.parameters.add(scalar[2], size, alignment=size)
    else:
        raise Unknown(line)


def add_statement(kernel: Kernel, line: str) -> None:
    if array := ARRAY.fullmatch(line):
        kernel.shared.add(array[3], size=int(array[4]), alignment=int(array[2]))
    elif registers := REGISTERS.fullmatch(line):
        for number in range(int(registers[3])):
            kernel.registers[f"%{registers[2]}{number}"] = registers[1]
    elif label := LABEL.fullmatch(line):
        kernel.body.append(Label(label[1]))
    elif parts := INSTRUCTION.fullmatch(line):
        operands = [operand.strip() for operand in OPERAND.findall(parts[4])]
        kernel.body.append(Instruction(line, parts[3], operands, guard=parts[2], is_guard_negated=parts[1] == "!"))
    else:
        raise Unknown(line)
