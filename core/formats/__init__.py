"""Network and result files."""

from core.formats import node_link
from core.formats.files import FilePath, errors_at, read_bytes, write_atomically
from core.formats.text import decode
from core.model.network import Network


def load(path: FilePath) -> Network:
    """Opens a network file. Raises `InputError`, naming the place and the cause, if it is bad."""
    with errors_at(path):
        return node_link.read(decode(read_bytes(path)))


def save(network: Network, path: FilePath) -> None:
    """Writes a network file. After an `OSError`, an existing file is as it was."""
    write_atomically(path, node_link.write(network))
