"""Prints, as JSON, what segyio finds in each SEG-Y file that is named."""
import json
import sys

import segyio

BINARY_BYTES = (3213, 3227, 3255)
TRACE_BYTES = (9, 13, 37, 71, 81, 99, 181)


def describe(path):
    with segyio.open(path, ignore_geometry=True) as file:
        last = file.header[file.tracecount - 1]
        return {
            'text': bytes(file.text[0]).decode('ascii'),
            'interval': segyio.tools.dt(file),
            'words': {**{byte: file.bin[byte] for byte in BINARY_BYTES}, **{byte: last[byte] for byte in TRACE_BYTES}},
            'traces': file.trace.raw[:].tolist(),
        }


print(json.dumps([describe(path) for path in sys.argv[1:]]))
