//! The audio thread neither allocates nor frees. The host checks each `process` and `reset`.

use crate::host::{Change, Library, Plugin, RATE};
use crate::signal::noise;
use widthpot_testkit::{allocator, peak};

#[test]
fn the_allocator_sees_the_linked_plugin() {
    let mut plugin = Library::linked().plugin("Widthpot");
    let pot = plugin.parameter("Width Pot");
    let ((), calls) = allocator::calls_during(|| assert!(plugin.text_to_value(&pot, "40").is_some()));
    // The host's C string accounts for two. The rest are the plugin's.
    assert!(calls > 2);
}

/// Every value of every parameter, and then random ones, some before the last has settled.
fn automation_of_everything(plugin: &mut Plugin) -> Vec<Change> {
    let (parameters, is_on_bus) = (plugin.parameters(), plugin.channels().1 >= 12);
    let all: Vec<_> = parameters.iter().flat_map(|p| p.values().into_iter().map(move |v| (p, v))).collect();
    let (mut rng, mut frame) = (fastrand::Rng::with_seed(1), 0);
    // Each change of Layout builds filters, which takes seconds.
    let random =
        (0..20 * all.len()).map(|_| rng.usize(..all.len())).filter(|&index| all[index].0.name != "Layout");
    let is_skipped = |index: &usize| all[*index].0.name == "Layout" && !is_on_bus;
    let order: Vec<_> = (0..all.len()).filter(|index| !is_skipped(index)).chain(random).collect();
    let change = |index: usize| {
        frame += rng.usize(..400);
        all[index].0.at(frame, all[index].1)
    };
    order.into_iter().map(change).collect()
}

#[test]
fn automating_every_parameter_allocates_nothing() {
    // Widthpot Surround's differ only in their counts, so a few stand for all.
    for (name, layout) in
        Library::linked().variants().into_iter().filter(|(_, layout)| [0, 1, 2, 15].contains(layout))
    {
        for rate in [RATE, 192_000.0] {
            let mut plugin = Library::linked().plugin(&name).in_layout(layout);
            let changes = automation_of_everything(&mut plugin);
            let input = noise(plugin.channels().0, changes.last().unwrap().frame + 1);
            let mut running = plugin.start(rate);
            for blocks in [&[4096][..], &[1, 37, 735]] {
                assert!(peak(&running.render_with(&input, blocks, &changes)[0]) > 0.0);
                running.reset();
            }
        }
    }
}

#[test]
fn taking_up_a_restored_project_allocates_nothing() {
    let plugin = || Library::linked().plugin("Widthpot");
    let mut running = plugin().start(RATE);
    running.render(&vec![vec![0.0; 512]; 5]);
    running.plugin.load(&plugin().with(&[("Output", "Headphones")]).save()).unwrap();
    assert_eq!(peak(&running.render(&noise(5, 2000))[2]), 0.0);
}

/// Some hosts activate, restore and bounce on a thread with little stack. An overflow ends this program.
#[test]
fn a_small_stack_is_enough() {
    let work = || {
        for name in Library::built().names() {
            let mut plugin = Library::built().plugin(&name);
            let changes = automation_of_everything(&mut plugin);
            let input = noise(plugin.channels().0, changes.last().unwrap().frame + 1);
            let in_a_room =
                Library::built().plugin(&name).with(&[("Output", "Direct"), ("Room", "Live")]).save();
            plugin.announce_a_bounce();
            let mut running = plugin.start(RATE);
            assert!(peak(&running.render_with(&input, &[4096, 37, 735], &changes)[0]) > 0.0);
            running.plugin.load(&in_a_room).unwrap();
            assert!(peak(&running.render(&input)[0]) > 0.0);
        }
    };
    std::thread::Builder::new().stack_size(96 << 10).spawn(work).unwrap().join().unwrap();
}

/// Windows lets no loaded library be removed, so this shows that it has really been unloaded.
#[cfg(windows)]
#[test]
fn the_library_unloads_after_use_and_loads_again() {
    let folder = tempfile::Builder::new().prefix("Größe и 幅 ").tempdir().unwrap();
    let path = folder.path().join("Widthpot.clap");
    for _ in 0..3 {
        // A thread that ends after the library has gone must find nothing of it left to run.
        let work = || {
            let library = Library::copied_to(&path);
            let mut running = library.plugin("Widthpot").with(&[("Output", "Headphones")]).start(RATE);
            assert!(peak(&running.render(&noise(5, 2000))[0]) > 0.1);
            assert!(std::fs::remove_file(&path).is_err());
        };
        std::thread::scope(|scope| scope.spawn(work).join().unwrap());
        std::fs::remove_file(&path).unwrap();
    }
}
