//! MediaPipe's two models. One finds faces (Bazarevsky et al. 2019, "BlazeFace"), and the other gives the landmarks of
//! one face (Kartynnik et al. 2019). `cargo xtask face-models` makes their files.

use crate::picture::{Picture, Region};
use anyhow::Result;
use rten::{Model, ModelOptions, RunOptions, ThreadPool, Value, op_registry};
use std::sync::Arc;

const DETECTOR_SIZE: usize = 128;
const LANDMARKS_SIZE: usize = 192;
/// The detector's two grids: cells along a side, and guesses for each cell.
const GRIDS: [(usize, usize); 2] = [(16, 2), (8, 6)];
/// The landmark model expects so much room round a face.
const MARGIN: f32 = 1.5;
/// The outer corners of the eyes, from the picture's left.
const EYES: [usize; 2] = [33, 263];

#[derive(Clone)]
pub struct Face {
    /// Across, down and away from the camera, in pixels, by MediaPipe's numbers.
    pub landmarks: Vec<[f32; 3]>,
}

fn tilt([left, right]: [&[f32]; 2]) -> f32 {
    (right[1] - left[1]).atan2(right[0] - left[0])
}

impl Face {
    /// Where to look for it in the next picture.
    pub(crate) fn region(&self) -> Region {
        let [across, down] = [0, 1].map(|axis| {
            let values = self.landmarks.iter().map(|landmark| landmark[axis]);
            [values.clone().fold(f32::MAX, f32::min), values.fold(f32::MIN, f32::max)]
        });
        Region {
            centre: [across, down].map(|[low, high]| (low + high) / 2.0),
            side: MARGIN * (across[1] - across[0]).max(down[1] - down[0]),
            tilt: tilt(EYES.map(|eye| &self.landmarks[eye][..])),
        }
    }
}

pub(crate) struct FaceModels {
    detector: Model,
    landmarks: Model,
    /// Of one thread: more would cost more than they save, and take cores from the audio.
    threads: Arc<ThreadPool>,
}

impl FaceModels {
    pub fn load() -> Result<Self> {
        let operators = op_registry!(Add, Cast, Concat, Conv, MaxPool, Pad, PRelu, Relu, Reshape, Transpose);
        let options = ModelOptions::with_ops(operators);
        Ok(Self {
            detector: options.load_static_slice(include_bytes!("../assets/detector.onnx"))?,
            landmarks: options.load_static_slice(include_bytes!("../assets/landmarks.onnx"))?,
            threads: Arc::new(ThreadPool::with_num_threads(1)),
        })
    }

    /// Each model gives coordinates, and then scores that are above zero for a face.
    fn run(&self, model: &Model, size: usize, planes: Vec<f32>) -> Result<[Vec<f32>; 2]> {
        let input = vec![(model.input_ids()[0], Value::from_shape([1, 3, size, size], planes)?.into())];
        let options = RunOptions::default().with_thread_pool(Some(self.threads.clone()));
        let outputs = model.run_n(input, [0, 1].map(|output| model.output_ids()[output]), Some(options))?;
        Ok(outputs.map(|output| output.into_tensor().map(|tensor| tensor.into_data()).unwrap_or_default()))
    }

    /// The region of each face that fills about a sixth of `window` or more.
    pub fn detect(&self, picture: &Picture, window: &Region) -> Result<Vec<Region>> {
        let [boxes, scores] =
            self.run(&self.detector, DETECTOR_SIZE, picture.crop(window, DETECTOR_SIZE, -1.0))?;
        let anchors = GRIDS.into_iter().flat_map(|(cells, guesses)| {
            let centre =
                move |cell: usize| [cell % cells, cell / cells].map(|at| (at as f32 + 0.5) / cells as f32);
            (0..cells * cells * guesses).map(move |guess| centre(guess / guesses))
        });
        let guesses = anchors.zip(boxes.as_chunks::<16>().0).zip(scores);
        let mut guesses = Vec::from_iter(guesses.filter(|(_, score)| *score > 0.0));
        guesses.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut faces = Vec::<Region>::new();
        for (([x, y], guess), _) in guesses {
            let guess = guess.map(|value| value / DETECTOR_SIZE as f32);
            let face = Region {
                centre: window.placer()([x + guess[0], y + guess[1]]),
                side: MARGIN * window.side * guess[2].max(guess[3]),
                tilt: window.tilt + tilt([&guess[4..], &guess[6..]]),
            };
            if faces.iter().all(|other| other.distance(&face) > other.side / 3.0) {
                faces.push(face);
            }
        }
        Ok(faces)
    }

    /// None if there is no face in `region`.
    pub fn fit(&self, picture: &Picture, region: &Region) -> Result<Option<Face>> {
        let [points, score] =
            self.run(&self.landmarks, LANDMARKS_SIZE, picture.crop(region, LANDMARKS_SIZE, 0.0))?;
        let place = region.placer();
        let landmark = |point: &[f32; 3]| {
            let [across, down, away] = point.map(|value| value / LANDMARKS_SIZE as f32);
            let [x, y] = place([across, down]);
            [x, y, away * region.side]
        };
        Ok((score[0] > 0.0).then(|| Face { landmarks: points.as_chunks().0.iter().map(landmark).collect() }))
    }
}
