"""PTX operands as C expressions. A register holds bits, and each instruction says as what type it reads them."""

import re

from syntax import Kernel, Unknown

C_TYPES = {
    "pred": "uint32_t",
    "b8": "uint8_t",
    "b16": "uint16_t",
    "b32": "uint32_t",
    "u32": "uint32_t",
    "s32": "int32_t",
    "b64": "uint64_t",
    "u64": "uint64_t",
    "s64": "int64_t",
    "f32": "float",
}

SPECIAL_REGISTERS = {
    "%tid.x": "thread",
    "%ntid.x": "group->threads",
    "%ctaid.x": "group->index",
    "%nctaid.x": "group->groups",
}

INTEGER = re.compile(r"-?\d+|0x[0-9a-fA-F]+")
FLOAT_BITS = re.compile(r"0f([0-9a-fA-F]{8})")
ADDRESS = re.compile(r"\[([%\w]+)(?:\+(-?\d+))?\]")


def bytes_of(ptx_type: str) -> int:
    return int(ptx_type[1:]) // 8


def members_of(operand: str) -> list[str]:
    """The registers of a vector such as `{%r1, %r2}`; of any other operand, just itself."""
    return [member.strip() for member in operand.strip("{}").split(",")]


class Operands:
    def __init__(self, kernel: Kernel) -> None:
        self.kernel = kernel
        self.memory_instructions = 0

    def read(self, operand: str, ptx_type: str) -> str:
        value, is_float = self._as_stored(operand)
        if ptx_type == "f32":
            return value if is_float else f"f32_of_bits({value})"
        bits = f"bits_of_f32({value})" if is_float else value
        return f"({C_TYPES[ptx_type]}){bits}"

    def write(self, register: str, value: str, ptx_type: str) -> str:
        if register not in self.kernel.registers:
            raise Unknown(f"the register {register}")
        holds_float = self.kernel.registers[register] == "f32"
        if holds_float and ptx_type != "f32":
            value = f"f32_of_bits({value})"
        elif ptx_type == "f32" and not holds_float:
            value = f"bits_of_f32({value})"
        return f"{register[1:]} = {value};"

    def pointer(self, operand: str, space: str | None, size: int) -> str:
        """A pointer to some bytes, whose bounds and alignment are checked. With no space, the address is generic."""
        address = ADDRESS.fullmatch(operand)
        if address is None:
            raise Unknown(f"the address {operand}")
        offset = int(address[2] or 0)
        if space == "param":
            return self._parameter(address[1], offset, size)

        place = f"{self.read(address[1], 'u64')} + {offset}"
        if space == "shared":
            return f"shared_memory(group, {place}, {size})"
        check = "global_memory" if space == "global" else "any_memory"
        number = self.memory_instructions
        self.memory_instructions += 1
        return f"{check}(group, {number}, {place}, {size})"

    def _parameter(self, name: str, offset: int, size: int) -> str:
        parameters = self.kernel.parameters
        if name not in parameters.offsets or offset + size > parameters.sizes[name] or offset % size != 0:
            raise Unknown(f"{size} bytes at {offset} in the parameter {name}")
        return f"(group->parameters + {parameters.offsets[name] + offset})"

    def _as_stored(self, operand: str) -> tuple[str, bool]:
        """Its C expression, and whether that is a float."""
        if operand in self.kernel.registers:
            return operand[1:], self.kernel.registers[operand] == "f32"
        if operand in SPECIAL_REGISTERS:
            return SPECIAL_REGISTERS[operand], False
        if operand in self.kernel.shared.offsets:
            return str(self.kernel.shared.offsets[operand]), False
        if bits := FLOAT_BITS.fullmatch(operand):
            return f"f32_of_bits(0x{bits[1]}U)", True
        if INTEGER.fullmatch(operand):
            return f"({operand}ULL)", False
        raise Unknown(f"the operand {operand}")
