"""Writes MediaPipe's two face models as ONNX, to the folder that is named.

The weights stay as they are, at half precision. Only the order of the axes changes:
TensorFlow Lite keeps the channels last, and ONNX has them before the rows.
"""

import importlib.metadata
import sys
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import tflite
from onnx import helper, numpy_helper

MODELS = {
    "detector": "face_detection/face_detection_short_range.tflite",
    "landmarks": "face_landmark/face_landmark.tflite",
}
TYPES = {
    tflite.TensorType.FLOAT16: np.float16,
    tflite.TensorType.FLOAT32: np.float32,
    tflite.TensorType.INT32: np.int32,
}
CHANNELS_FIRST = (0, 3, 1, 2)
NOTICE = """\
detector.onnx and landmarks.onnx are face_detection_short_range.tflite and
face_landmark.tflite of Google's MediaPipe 0.10.21, converted to ONNX.

Copyright The MediaPipe Authors.

"""


class Converter:
    def __init__(self, source: bytes) -> None:
        self.model = tflite.Model.GetRootAsModel(source, 0)
        self.graph = self.model.Subgraphs(0)
        self.nodes: list[Any] = []
        self.constants: list[Any] = []
        self.stored_at: dict[int, int] = {}

    def shape(self, tensor: int) -> list[int]:
        return [int(size) for size in self.graph.Tensors(tensor).ShapeAsNumpy()]

    def value(self, tensor: int) -> Any:
        stored = self.graph.Tensors(self.stored_at.get(tensor, tensor))
        data = self.model.Buffers(stored.Buffer()).DataAsNumpy()
        return data.view(TYPES[stored.Type()]).reshape(stored.ShapeAsNumpy())

    def constant(self, value: Any) -> str:
        name = f"c{len(self.constants)}"
        self.constants.append(numpy_helper.from_array(value, name))
        if value.dtype == np.float16:
            return self.add("Cast", [name], to=onnx.TensorProto.FLOAT)
        return name

    def add(self, kind: str, inputs: list[str], **attributes: Any) -> str:
        name = f"n{len(self.nodes)}"
        self.nodes.append(helper.make_node(kind, inputs, [name], **attributes))
        return name

    def window(self, options: Any, source: int, size: list[int]) -> dict[str, Any]:
        """TensorFlow puts the odd one of its padding at the end."""
        strides = [options.StrideH(), options.StrideW()]
        total = [
            max(0, (length - 1) // stride * stride + taps - length)
            for length, stride, taps in zip(self.shape(source)[1:3], strides, size)
        ]
        if options.Padding() == tflite.Padding.VALID:
            total = [0, 0]
        pads = [both // 2 for both in total] + [both - both // 2 for both in total]
        return {"kernel_shape": size, "strides": strides, "pads": pads}

    def operator(self, kind: str, operator: Any, names: dict[int, str]) -> str:
        def options(reader: Any) -> Any:
            table = operator.BuiltinOptions()
            reader.Init(table.Bytes, table.Pos)
            if reader.FusedActivationFunction():
                raise ValueError(f"{kind} has a fused activation")
            return reader

        inputs = [int(tensor) for tensor in operator.InputsAsNumpy()]
        source = names[inputs[0]]
        if kind in ("CONV_2D", "DEPTHWISE_CONV_2D"):
            is_full = kind == "CONV_2D"
            own = tflite.Conv2DOptions if is_full else tflite.DepthwiseConv2DOptions
            order = CHANNELS_FIRST if is_full else (3, 0, 1, 2)
            weights = self.value(inputs[1]).transpose(order)
            return self.add(
                "Conv",
                [source, self.constant(weights), self.constant(self.value(inputs[2]))],
                group=1 if is_full else len(weights),
                **self.window(options(own()), inputs[0], list(weights.shape[2:])),
            )
        if kind == "MAX_POOL_2D":
            pool = options(tflite.Pool2DOptions())
            size = [pool.FilterHeight(), pool.FilterWidth()]
            return self.add("MaxPool", [source], **self.window(pool, inputs[0], size))
        if kind == "PRELU":
            slopes = self.value(inputs[1]).reshape(-1, 1, 1)
            return self.add("PRelu", [source, self.constant(slopes)])
        if kind == "PAD":
            pads = self.value(inputs[1])[list(CHANNELS_FIRST)].T.ravel()
            return self.add("Pad", [source, self.constant(pads.astype(np.int64))])
        if kind == "RESHAPE":
            shape = np.array(self.shape(operator.Outputs(0)), np.int64)
            channels_last = self.add("Transpose", [source], perm=[0, 2, 3, 1])
            return self.add("Reshape", [channels_last, self.constant(shape)])
        sources = [names[tensor] for tensor in inputs]
        if kind == "CONCATENATION":
            axis = options(tflite.ConcatenationOptions()).Axis()
            return self.add("Concat", sources, axis=axis)
        if kind == "ADD":
            options(tflite.AddOptions())
        return self.add({"ADD": "Add", "RELU": "Relu"}[kind], sources)

    def convert(self, title: str) -> Any:
        def describe(tensor: int) -> Any:
            shape = self.shape(tensor)
            if len(shape) == 4:
                shape = [shape[axis] for axis in CHANNELS_FIRST]
            return helper.make_tensor_value_info(
                names[tensor], onnx.TensorProto.FLOAT, shape
            )

        names = {self.graph.Inputs(0): "picture"}
        for index in range(self.graph.OperatorsLength()):
            operator = self.graph.Operators(index)
            code = self.model.OperatorCodes(operator.OpcodeIndex()).BuiltinCode()
            kind = tflite.opcode2name(code)
            if kind == "DEQUANTIZE":
                self.stored_at[operator.Outputs(0)] = operator.Inputs(0)
            else:
                names[operator.Outputs(0)] = self.operator(kind, operator, names)
        outputs = [describe(int(tensor)) for tensor in self.graph.OutputsAsNumpy()]
        graph = helper.make_graph(
            self.nodes, title, [describe(self.graph.Inputs(0))], outputs, self.constants
        )
        model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 13)])
        onnx.checker.check_model(model, full_check=True)
        return model


def main(folder: Path) -> None:
    package = importlib.metadata.distribution("mediapipe")
    for title, name in MODELS.items():
        source = Path(str(package.locate_file(f"mediapipe/modules/{name}")))
        model = Converter(source.read_bytes()).convert(title)
        onnx.save(model, folder / f"{title}.onnx")
    (folder / "LICENSE.txt").write_text(NOTICE + str(package.read_text("LICENSE")))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
