//! The plugin as nice-plug sees it.

use super::kinds::Kind;
use super::shim_link::ShimLink;
use crate::app::{HostRequest, Place, Session, SharedSession};
use crate::editor::PluginWindow;
use crate::engine::{Choice, Layout, MAX_CHANNELS, Page};
use crate::files::folders::Home;
use crate::plugin::{InstanceState, Processor, Transport, versions};
use nice_plug::prelude::*;

use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// One plugin in a host. The host calls it on its main thread, and `process` on its audio thread.
pub struct Instance<K> {
    state: Arc<InstanceState>,
    session: Arc<SharedSession>,
    processor: Processor,
    link: Arc<ShimLink>,
    /// What the host was last told.
    latency: usize,
    kind: PhantomData<K>,
}

impl<K: Kind> Default for Instance<K> {
    fn default() -> Self {
        let (session, processor) = Session::new(Place::Host, K::defaults(), Home::of_user());
        Self {
            state: session.project.state.clone(),
            link: ShimLink::new(
                session.project.status.clone(),
                session.project.params.clone(),
                K::IS_SURROUND,
            ),
            session: SharedSession::new(session),
            processor,
            latency: 0,
            kind: PhantomData,
        }
    }
}

impl<K: Kind> Plugin for Instance<K> {
    const NAME: &'static str = K::NAME;
    const VENDOR: &'static str = "Widthpot";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");
    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = K::LAYOUTS;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;

    type Editor = PluginWindow;
    type SysExMessage = ();
    type BackgroundTask = HostRequest;

    fn params(&self) -> Arc<dyn Params> {
        self.state.clone()
    }

    fn task_executor(&mut self) -> TaskExecutor<Self> {
        let link = self.link.clone();
        Box::new(move |request| link.format.get().into_iter().for_each(|format| format.ask(request)))
    }

    fn editor(&mut self, executor: AsyncExecutor<Self>) -> Option<Self::Editor> {
        self.session.connect(move |request| executor.execute_gui(request));
        #[cfg(test)]
        super::tests::NEWEST_SESSION.set(Some(self.session.clone()));
        Some(PluginWindow::new(self.session.clone()))
    }

    fn activate(
        &mut self,
        layout: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        let count = |channels: Option<NonZeroU32>| channels.map_or(0, |count| count.get() as usize);
        let inputs = Layout::of_count(count(layout.main_input_channels));
        let buses =
            layout.main_output_channels.iter().chain(layout.aux_output_ports).map(|&bus| count(Some(bus)));
        let outputs = Layout::of_count(buses.clone().sum());
        let [inputs, outputs] = self.link.surround.as_ref().map_or([inputs, outputs], |buses| *buses.lock());
        let activate = || {
            self.processor.build_in_stages();
            self.processor.activate(config.sample_rate, inputs, outputs)
        };
        // A panic here or in `process` would abort the host.
        let is_active = (1000.0..=768_000.0).contains(&config.sample_rate)
            && catch_unwind(AssertUnwindSafe(activate)).is_ok();
        self.link.buses.agree(buses.filter(|_| is_active));
        self.latency = self.processor.latency();
        if let Some(format) = self.link.format.get() {
            format.note_tail(self.processor.tail() as u32);
            format.note_latency(self.latency as u32);
        }
        context.set_latency_samples(self.latency as u32);
        is_active
    }

    fn filter_state(state: &mut PluginState) {
        versions::adapt_parameters(state);
    }

    fn reset(&mut self) {
        self.processor.reset();
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        extra: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let offline = self.link.format.get().is_some_and(|format| format.is_offline());
        // Some hosts say "recording" as soon as a track is armed.
        let is_recording = context.transport().recording && context.transport().playing;
        let position = context.transport().pos_samples().filter(|_| context.transport().playing);
        let (mut channels, mut count): ([&mut [f32]; MAX_CHANNELS], _) = Default::default();
        let main = buffer.as_slice().iter_mut().map(|channel| &mut **channel);
        let all = main.chain(
            extra.outputs.iter_mut().flat_map(|bus| bus.as_slice().iter_mut().map(|channel| &mut **channel)),
        );
        for (slot, channel) in channels.iter_mut().zip(all) {
            (*slot, count) = (channel, count + 1);
        }
        let process =
            || self.processor.process(&mut channels[..count], Transport { offline, is_recording, position });
        let tail = catch_unwind(AssertUnwindSafe(process)).unwrap_or_else(|_| {
            channels.iter_mut().for_each(|channel| channel.fill(0.0));
            self.processor.reset();
            Some(0)
        });
        if let Some((format, tail)) = self.link.format.get().zip(tail) {
            format.note_tail(tail as u32);
        }
        self.link.is_idle.store(self.processor.is_idle(), Relaxed);
        let latency = self.processor.latency();
        if std::mem::replace(&mut self.latency, latency) != latency
            && !self.link.format.get().is_some_and(|format| format.change_latency(latency as u32))
        {
            context.set_latency_samples(latency as u32);
        }
        match tail {
            // Even with no tail: `Normal` would let the host sleep through the start of a quiz.
            Some(tail) => ProcessStatus::Tail(tail as u32),
            None => ProcessStatus::KeepAlive,
        }
    }
}

impl<K: Kind> ClapPlugin for Instance<K> {
    const CLAP_ID: &'static str = K::CLAP_ID;
    const CLAP_DESCRIPTION: Option<&'static str> = Some("Width panner and ear trainer");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] = K::FEATURES;

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        context.add_section(K::NAME, |section| {
            for page in Page::ALL {
                section.add_page(page.label(), |knobs| {
                    page.settings()
                        .into_iter()
                        .for_each(|setting| self.state.params.add_to_page(setting, knobs))
                });
            }
        });
    }
}

impl<K: Kind> Vst3Plugin for Instance<K> {
    const VST3_CLASS_ID: [u8; 16] = K::VST3_ID;
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] = &[Vst3SubCategory::Fx, Vst3SubCategory::Spatial];
}
