"""Prints MediaPipe's own landmarks for a picture, in pixels. It runs in MediaPipe's environment."""

import json
import sys

import mediapipe
import numpy as np
from PIL import Image

if __name__ == "__main__":
    picture = np.asarray(Image.open(sys.argv[1]))
    with mediapipe.solutions.face_mesh.FaceMesh() as mesh:
        [face] = [mesh.process(picture) for _ in range(6)][-1].multi_face_landmarks
    height, width, _ = picture.shape
    print(json.dumps([[p.x * width, p.y * height, p.z * width] for p in face.landmark]))
