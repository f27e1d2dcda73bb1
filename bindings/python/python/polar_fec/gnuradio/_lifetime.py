"""Makes a block live as long as the flowgraph that it is connected in.

A flowgraph owns only the C++ half of a block that is written in Python. If the Python half is
collected, as that of `graph.connect(source, Encoder(code), sink)` would be, the scheduler crashes.
A block is never told of its flowgraph, so the methods that connect blocks are wrapped to hold it.
"""

from collections.abc import Callable
from functools import wraps

from gnuradio import gr


def _holding(connect: Callable[..., None], kinds: tuple[type, ...]) -> Callable[..., None]:
    @wraps(connect)
    def connect_and_hold(graph: object, *endpoints: object, **keywords: object) -> None:
        connect(graph, *endpoints, **keywords)
        for endpoint in (*endpoints, *keywords.values()):
            block = endpoint[0] if isinstance(endpoint, tuple | list) else endpoint
            if isinstance(block, kinds) and block is not graph:
                vars(graph).setdefault("_polar_fec_held", {})[id(block)] = block

    return connect_and_hold


def hold_while_connected(kind: type) -> None:
    """Has every flowgraph hold its blocks of this kind, and the hierarchies they may be in."""
    for name in "connect", "msg_connect":
        connect = getattr(gr.hier_block2, name)
        setattr(gr.hier_block2, name, _holding(connect, (kind, gr.hier_block2)))
