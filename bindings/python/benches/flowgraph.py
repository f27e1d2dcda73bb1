"""Our decoder block against GNU Radio's: `python benches/flowgraph.py`, with GNU Radio's Python.

Each in turn is the middle of one flowgraph, from a source that repeats the same noisy frames to a
sink. The time is that of the whole flowgraph, with GNU Radio's default buffers.
"""

from statistics import median
from time import perf_counter

import numpy as np
from gnuradio import blocks, fec, gr
from numpy.typing import NDArray
from overhead import noisy

import polar_fec as pf
import polar_fec.gnuradio

ROUNDS = 3
FRAMES = 512
CODE = pf.Code.construct(1024, 512, "5g", codeword_order="bit-reversed")


def theirs(list_size: int) -> gr.hier_block2:
    code = CODE.n, CODE.k, CODE.frozen.tolist(), [0] * (CODE.n - CODE.k)
    if list_size == 1:
        return fec.extended_decoder(fec.polar_decoder_sc.make(*code), None)
    return fec.extended_decoder(fec.polar_decoder_sc_list.make(list_size, *code), None)


def run(decoder: gr.basic_block, llrs: list[float], passes: int) -> tuple[float, NDArray[np.uint8]]:
    """The microseconds for a frame, and the messages of the first pass."""
    graph, sink = gr.top_block(), blocks.vector_sink_b(1, passes * FRAMES * CODE.k)
    head = blocks.head(gr.sizeof_float, passes * len(llrs))
    graph.connect(blocks.vector_source_f(llrs, True), head, decoder, sink)
    start = perf_counter()
    graph.run()
    elapsed = perf_counter() - start
    messages = np.frombuffer(bytes(sink.data()), np.uint8).reshape(passes, FRAMES, CODE.k)
    return 1e6 * elapsed / (passes * FRAMES), messages[0]


def main() -> None:
    llrs = (-noisy(CODE, 2.5)[:FRAMES]).ravel().tolist()
    print(f"µs a frame, the median of {ROUNDS} rounds, with {pf.backend()}\n")
    print(f"| List | GNU Radio {gr.version()} | Ours | Gain | Frames on which they agree |")
    print("|---" * 5 + "|")
    for list_size in 1, 8:
        rounds = []
        for _ in range(ROUNDS):
            their_time, their_bits = run(theirs(list_size), llrs, 4 if list_size == 1 else 1)
            our_time, our_bits = run(polar_fec.gnuradio.Decoder(CODE, list_size), llrs, 64)
            rounds.append((their_time, our_time, their_time / our_time))
        their_time, our_time, gain = map(median, zip(*rounds, strict=True))
        agree = f"{(their_bits == our_bits).all(axis=1).sum()} of {FRAMES}"
        print(f"| {list_size} | {their_time:.0f} | {our_time:.1f} | {gain:.0f} | {agree} |")


if __name__ == "__main__":
    main()
