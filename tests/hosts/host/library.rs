//! Where plugins come from.

use super::{Plugin, freshness};
use clack_host::entry::EntryDescriptor;
use clack_host::prelude::*;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
// Nothing else names the crate, and `clap_entry` is in it.
use widthpot as _;

// SAFETY: the crate exports this symbol with CLAP's layout, and never writes to it.
unsafe extern "C" {
    safe static clap_entry: EntryDescriptor;
}

/// Stays loaded, so that no test unloads it under another.
pub struct Library(PluginEntry);

impl Library {
    /// One instance lives on, so that the others need not build their filters again.
    fn keeping_filters(entry: PluginEntry) -> Self {
        let library = Self(entry);
        std::mem::forget(library.plugin("Widthpot").start(super::RATE));
        library
    }

    /// The bundle that users get.
    pub fn built() -> &'static Self {
        static BUILT: LazyLock<Library> = LazyLock::new(|| {
            // SAFETY: the bundle is this project's own, and follows CLAP.
            Library::keeping_filters(unsafe { PluginEntry::load(bundle()) }.expect("the bundle loads"))
        });
        // Outside the lock, so that every test that fails says why.
        bundle();
        &BUILT
    }

    /// A copy of the bundle at `path`, which is unloaded when this and its plugins are dropped.
    #[cfg(windows)]
    pub fn copied_to(path: &Path) -> Self {
        std::fs::copy(bundle(), path).unwrap();
        // SAFETY: as for the bundle.
        Self(unsafe { PluginEntry::load(path) }.expect("the copy loads"))
    }

    /// The same code inside the test program, where the test's allocator can watch it.
    pub fn linked() -> &'static Self {
        static LINKED: LazyLock<Library> = LazyLock::new(|| {
            // SAFETY: as for the bundle.
            Library::keeping_filters(
                unsafe { PluginEntry::load_from_raw(&clap_entry, c"linked") }.expect("the entry loads"),
            )
        });
        &LINKED
    }

    pub fn names(&self) -> Vec<String> {
        let descriptors = self.0.get_plugin_factory().unwrap().plugin_descriptors();
        descriptors.map(|descriptor| descriptor.name().unwrap().to_str().unwrap().into()).collect()
    }

    /// A new instance.
    pub fn plugin(&self, name: &str) -> Plugin {
        let mut descriptors = self.0.get_plugin_factory().unwrap().plugin_descriptors();
        let descriptor = descriptors
            .find(|descriptor| descriptor.name().is_some_and(|found| found.to_bytes() == name.as_bytes()))
            .unwrap_or_else(|| panic!("there is no plugin \"{name}\" among {:?}", self.names()));
        let host = HostInfo::new("Test host", "Widthpot", "", "1").unwrap();
        Plugin::new(PluginInstance::new(|_| (), |_| (), &self.0, descriptor.id().unwrap(), &host).unwrap())
    }

    /// Every plugin in every layout, by name and layout index.
    pub fn variants(&self) -> Vec<(String, usize)> {
        let layouts = |name: String| (0..self.plugin(&name).layouts().len()).map(move |i| (name.clone(), i));
        self.names().into_iter().flat_map(layouts).collect()
    }
}

/// Panics if the bundle is missing or older than the source.
pub fn bundle() -> PathBuf {
    static BUNDLE: LazyLock<Result<PathBuf, String>> = LazyLock::new(|| {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let bundles =
            std::env::var_os("WIDTHPOT_BUNDLES").map_or_else(|| root.join("target/bundled"), PathBuf::from);
        freshness::check(root, &bundles)?;
        Ok(bundles.join("Widthpot.clap"))
    });
    BUNDLE.clone().unwrap_or_else(|reason| panic!("{reason}: run `cargo xtask bundle widthpot`"))
}
