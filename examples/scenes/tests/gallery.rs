//! Every scene, on every bus.

use dotglass_emulator::{Part, Setup};
use dotglass_scenes::SCENES;

#[test]
fn scenes_draw_no_finding_and_show_the_same_on_every_bus() {
    for scene in SCENES {
        let setup = Setup::new(Part::parse(scene.module).unwrap());
        let shown = |bus: &_| {
            let timeline = scene.record(setup.on(*bus)).checked();
            assert_eq!(timeline.findings(), [], "{} on the {}", scene.name, scene.module);
            timeline.end().device().dots()
        };
        let pictures: Vec<_> = setup.module().buses().iter().map(shown).collect();
        assert!(pictures[0].levels.iter().any(|level| *level > 0), "{} is blank", scene.name);
        assert!(pictures.iter().all(|picture| *picture == pictures[0]), "{} differs", scene.name);
    }
}

#[test]
fn every_module_has_an_asymmetric_test_card_and_two_animations() {
    for module in dotglass_driver::module::ALL {
        let scenes = SCENES.iter().filter(|scene| scene.module == module.id);
        let (cards, others): (Vec<_>, Vec<_>) = scenes
            .map(|scene| {
                (scene.title, scene.record(Setup::new(Part::default_for(module))).run().finish())
            })
            .partition(|(title, _)| *title == "Test card");
        assert!(!cards.is_empty(), "{} needs a test card in src/lib.rs", module.id);
        let dots = cards[0].1.device().dots();
        let rows = || dots.levels.chunks(dots.width);
        assert!(!rows().eq(rows().rev()), "{} is the same flipped", module.id);
        assert!(
            !rows().all(|row| row.iter().eq(row.iter().rev())),
            "{} is the same mirrored",
            module.id
        );
        assert!(
            !dots.levels.iter().eq(dots.levels.iter().rev()),
            "{} is the same turned",
            module.id
        );
        assert!(
            others.iter().filter(|(_, host)| host.now() > 2_000_000_000).count() >= 2,
            "{}",
            module.id
        );
    }
}
