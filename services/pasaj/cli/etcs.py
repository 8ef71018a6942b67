"""`pasaj etcs`: ETCS messages and packets as bits."""

import json
import re
from typing import Annotated

import typer

from pasaj.cli.options import LineFile
from pasaj.files.errors import UserError

app = typer.Typer(no_args_is_help=True, help="Read ETCS messages, and list the packets that a line's RBC is given.")

_AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


@app.command()
def decode(
    digits: Annotated[str, typer.Argument(metavar="HEX", help="The bytes, in hexadecimal.", show_default=False)],
    packet: Annotated[bool, typer.Option("--packet", help="It is one packet, as in an order to the RBC.")] = False,
    as_json: _AsJson = False,
) -> None:
    """Print the fields of message 24 or 3, with packets 15, 65, 66, 80 and 88."""
    from pasaj.etcs.codec import decode_message, decode_packet
    from pasaj.etcs.meanings import explain

    if packet:
        parts = [decode_packet(_bytes_of(digits))]
        whole: dict[str, object] = {"fields": parts[0]}
    else:
        message = decode_message(_bytes_of(digits))
        parts, whole = [message.fields, *message.packets], message._asdict()
    if as_json:
        print(json.dumps(whole))
        return
    tables = ([f"{key:<26}{value:>10}  {meaning}".rstrip() for key, value, meaning in explain(part)] for part in parts)
    print("\n\n".join(map("\n".join, tables)))


@app.command()
def packets(line: LineFile, as_json: _AsJson = False) -> None:
    """List the packets that restrict each crossing and that revoke it, from each balise group."""
    from pasaj.cli.tables import print_table
    from pasaj.design.plan import read_plan

    plan = read_plan(line)
    if plan.line.rbc is None:
        raise UserError(f"{line}: this line has no 'rbc'")
    rows = [
        (crossing, each.nid_lrbg, [p.hex() for p in each.restricting], [p.hex() for p in each.revoking])
        for crossing, placements in plan.placements.items()
        for each in placements
    ]
    if as_json:
        keys = ("crossing", "nid_lrbg", "restricting", "revoking")
        print(json.dumps({"placements": [dict(zip(keys, row, strict=True)) for row in rows]}))
        return
    cells = ((name, *map(str, divmod(nid, 1 << 14)), " ".join(on), " ".join(off)) for name, nid, on, off in rows)
    print_table(("Crossing", ">NID_C", ">NID_BG", "Restricting", "Revoking"), cells)


def _bytes_of(text: str) -> bytes:
    """As logs print them: in either case, perhaps after 0x, and perhaps with spaces or colons."""
    digits = re.sub(r"[\s:]", "", re.sub(r"\b0[xX]", "", text))
    if wrong := re.search(r"[^0-9A-Fa-f]", digits):
        raise UserError(f"HEX: {wrong[0]!r}, at digit {wrong.start() + 1}, is not hexadecimal")
    if len(digits) % 2:
        raise UserError(f"HEX: {len(digits)} digits do not make whole bytes")
    return bytes.fromhex(digits)
