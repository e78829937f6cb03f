//! The `widthpot` program, as a user runs it. `hound` writes and reads the audio.

mod analyze;
mod bad_input;
mod class;
#[cfg(target_os = "linux")]
mod doctor;
mod outputs;
mod render;
mod report;
mod split;
mod surround;
#[cfg(windows)]
mod windows;

use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use widthpot_testkit::{Audio, energy};

/// A folder to work in, which is also the user's data folder.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        // Folders have spaces and all kinds of letters in their names.
        Self(tempfile::Builder::new().prefix("Größe и 幅 ").tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_widthpot"));
        command
            .args(line.split_whitespace())
            .current_dir(&self.0)
            .env("WIDTHPOT_HOME", self.0.path())
            .env_remove("DISPLAY");
        command
    }

    fn run(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }

    /// Gives standard output and standard error.
    #[track_caller]
    fn succeed(&self, line: &str) -> (String, String) {
        let output = self.run(line);
        let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(output.status.success(), "{line}: {errors}");
        (out, errors)
    }

    /// Expects exit code 1 or 2, these words in the message, and no new file.
    #[track_caller]
    fn fail(&self, line: &str, words: &[&str]) {
        let before = self.files();
        let output = self.run(line);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(matches!(output.status.code(), Some(1 | 2)), "{line}: {:?} {message}", output.status);
        assert!(words.iter().all(|word| message.contains(word)), "{line}: {message}");
        assert_eq!(self.files(), before, "{line} left a file");
    }

    /// Hours of silence, in a sparse file whose header leaves the length open.
    fn write_long(&self) {
        self.write("long.wav", 8000, &[vec![]]);
        let mut header = std::fs::read(self.path("long.wav")).unwrap();
        header.last_chunk_mut::<4>().unwrap().fill(0xFF);
        std::fs::write(self.path("long.wav"), header).unwrap();
        std::fs::File::options().write(true).open(self.path("long.wav")).unwrap().set_len(1 << 30).unwrap();
    }

    fn long_render(&self) -> Command {
        self.write_long();
        self.command("render long.wav -o out.wav")
    }

    fn files(&self) -> usize {
        std::fs::read_dir(&self.0).unwrap().count()
    }

    /// Returns once the render has a file to leave behind.
    fn started(&self, render: &mut Command) -> Child {
        let mut render = render.stderr(Stdio::piped()).spawn().unwrap();
        while self.files() == 1 && render.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        render
    }

    #[track_caller]
    fn expect_interrupted(&self, render: Child) {
        let message = String::from_utf8(render.wait_with_output().unwrap().stderr).unwrap();
        assert!(message.contains("interrupted") && self.files() == 1, "{message}");
    }

    fn write(&self, name: &str, rate: u32, audio: &[Vec<f32>]) {
        let spec = hound::WavSpec {
            channels: audio.len() as u16,
            sample_rate: rate,
            bits_per_sample: 32,
            sample_format: hound::SampleFormat::Float,
        };
        let mut writer = hound::WavWriter::create(self.path(name), spec).unwrap();
        (0..audio[0].len())
            .for_each(|frame| audio.iter().for_each(|channel| writer.write_sample(channel[frame]).unwrap()));
        writer.finalize().unwrap();
    }

    #[track_caller]
    fn render(&self, arguments: &str) -> (u32, Audio) {
        self.succeed(&format!("render {arguments} -o out.wav"));
        read(&self.path("out.wav"))
    }
}

fn read(path: &Path) -> (u32, Audio) {
    let reader = hound::WavReader::open(path).unwrap();
    let (rate, channels) = (reader.spec().sample_rate, usize::from(reader.spec().channels));
    let samples: Vec<f32> = reader.into_samples().map(Result::unwrap).collect();
    (
        rate,
        (0..channels)
            .map(|channel| samples.iter().skip(channel).step_by(channels).copied().collect())
            .collect(),
    )
}

fn noises(channels: usize, frames: usize) -> Audio {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..channels).map(|_| (0..frames).map(|_| 0.1 * (rng.f32() - 0.5)).collect()).collect()
}
