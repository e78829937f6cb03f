//! Our convolver and its peers behind one interface, each peer in every setting worth trying.

use crate::timing::Process;
use fearless_simd::Level;
use fft_convolver::{FFTConvolver, TwoStageFFTConvolver};
use sofar::render::{Renderer, RendererPlan};
use std::ffi::c_void;
use std::sync::{Arc, LazyLock};
use widthpot_engine::internal::dsp::convolver::{Convolver, Filters, Responses};

pub fn ours(responses: &Responses, level: Level) -> Process {
    let mut convolver = Convolver::with_level(Arc::new(Filters::new(responses)), level);
    Box::new(move |inputs, ears| convolver.process(inputs, ears))
}

/// Powers of two from `block` up, in steps of `step`, that are worth trying for `taps`.
fn sizes(block: usize, step: usize, taps: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(block), move |size| Some(size * step))
        .take_while(move |&size| size <= (taps / 2).clamp(block, 8192))
}

struct Zita(*mut c_void);

fn zita_function<F: Copy>(name: &str) -> F {
    // SAFETY: the library is built from zita.cpp, and the callers name its functions' own types.
    static LIBRARY: LazyLock<libloading::Library> =
        LazyLock::new(|| unsafe { libloading::Library::new(crate::built("WIDTHPOT_ZITA")) }.unwrap());
    unsafe { *LIBRARY.get(name.as_bytes()).unwrap() }
}

impl Drop for Zita {
    fn drop(&mut self) {
        zita_function::<extern "C" fn(*mut c_void)>("zita_free")(self.0);
    }
}

/// Beyond five inputs, it takes the same signals again.
pub fn zita_of<const INPUTS: usize>(responses: &Responses, block: usize) -> Vec<Process> {
    let new: extern "C" fn(*mut f32, i32, i32, i32, i32) -> *mut c_void = zita_function("zita_new");
    let process: extern "C" fn(*mut c_void, *const *const f32, i32, *const *mut f32, i32) =
        zita_function("zita_process");
    let taps = responses[0][0].len();
    let with_largest = |largest: usize| -> Process {
        let zita = Zita(new(
            responses.as_flattened().concat().repeat(INPUTS.div_ceil(5)).as_mut_ptr(),
            INPUTS as i32,
            taps as i32,
            block as i32,
            largest as i32,
        ));
        assert!(!zita.0.is_null());
        Box::new(move |inputs, ears| {
            let zita = &zita;
            process(
                zita.0,
                std::array::from_fn::<_, INPUTS, _>(|input| inputs[input % 5].as_ptr()).as_ptr(),
                INPUTS as i32,
                ears.map(<[f32]>::as_mut_ptr).as_ptr(),
                block as i32,
            );
        })
    };
    sizes(block, 2, taps).map(with_largest).collect()
}

/// Its partitions are uniform and no longer than the block, so the block's length is its best.
pub fn sofar(responses: &Responses, block: usize) -> Vec<Process> {
    let taps = responses[0][0].len();
    let plan =
        RendererPlan::builder(taps).with_sample_rate(48_000.0).with_partition_len(block).build().unwrap();
    let mut renderers = responses.each_ref().map(|[left, right]| {
        let mut filter = sofar::filter::Filter::new(taps);
        filter.left.copy_from_slice(left);
        filter.right.copy_from_slice(right);
        let mut renderer = Renderer::new(&plan);
        renderer.set_filter(&filter).unwrap();
        renderer
    });
    vec![Box::new(move |inputs, [left, right]| {
        renderers[0].process_block(inputs[0], left, right).unwrap();
        (1..5).for_each(|input| renderers[input].process_block_add(inputs[input], left, right).unwrap());
    })]
}

pub fn fft_convolver(responses: &Responses, block: usize) -> Vec<Process> {
    fn ten<C: Default + 'static>(
        responses: &Responses,
        init: impl Fn(&mut C, &[f32]),
        run: fn(&mut C, &[f32], &mut [f32]),
    ) -> Process {
        let mut paths: [C; 10] = Default::default();
        paths.iter_mut().zip(responses.as_flattened()).for_each(|(path, response)| init(path, response));
        let mut scratch = vec![0.0; 4096];
        Box::new(move |inputs, ears| {
            for (side, ear) in ears.into_iter().enumerate() {
                run(&mut paths[side], inputs[0], ear);
                for input in 1..5 {
                    run(&mut paths[2 * input + side], inputs[input], &mut scratch[..ear.len()]);
                    ear.iter_mut().zip(&scratch).for_each(|(sum, sample)| *sum += sample);
                }
            }
        })
    }
    let uniform = ten::<FFTConvolver<f32>>(
        responses,
        |path, taps| path.init(block, taps).unwrap(),
        |path, input, out| path.process(input, out).unwrap(),
    );
    let staged = |tail| {
        ten::<TwoStageFFTConvolver<f32>>(
            responses,
            |path, taps| path.init(block, tail, taps).unwrap(),
            |path, input, out| path.process(input, out).unwrap(),
        )
    };
    sizes(block, 2, responses[0][0].len()).skip(1).map(staged).chain([uniform]).collect()
}
