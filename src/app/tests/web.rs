//! The plugin against the web trainer's session, which runs natively here.

use super::*;
use crate::files::link;
use crate::training::{Drill, Exercise, Remarks, Round, Side};
use widthpot_web::protocol::Command as WebCommand;
use widthpot_web::test_page::TestPage;

#[test]
fn the_same_link_seed_and_answers_give_the_same_rows() {
    let mut page = TestPage::open(1, Default::default());
    page.send(WebCommand::SetName { name: "=Ada".into() });
    for &drill in Drill::ALL.iter().filter(|drill| drill.asks_questions()) {
        let mut exercise =
            Exercise { title: drill.name().into(), output: Some("headphones".into()), ..Exercise::of(drill) };
        exercise.surroundings.material.get_or_insert("quintet".into());
        let link = link::write(&exercise, "").unwrap();

        page.send(WebCommand::OpenLink { link: link.clone() });
        page.session.quiz.rng.seed(5);
        [WebCommand::Start, WebCommand::SkipIntroduction].into_iter().for_each(|command| page.send(command));
        (0..3).for_each(|_| page.answer());

        let mut rig = Rig::with_channels("", 2);
        rig.session.quiz.rng.seed(5);
        rig.send_all([
            Command::Show(View::Train),
            Command::SetTrainee("=Ada".into()),
            Command::OpenLink(link),
            Command::StartRound,
        ]);
        rig.finish_forecast();
        for question in 1..=3 {
            let round = rig.session.quiz.running().unwrap();
            let (value, is_placed) =
                (round.detents()[7 * question % round.detents().len()], round.target().is_some());
            rig.session.quiz.act(Round::end_rest);
            rig.session.quiz.act(|round| round.tick(30.0));
            let ratings = [2, 4].map(|rating| is_placed.then_some(rating));
            rig.send_all((!drill.is_choice()).then_some(Command::SetAnswer(value)).into_iter().chain([
                Command::SetRemarks(Remarks { ratings, ..Remarks::default() }),
                Command::Submit(drill.is_choice().then_some(Side::BOTH[usize::from(question % 2 == 0)])),
                Command::NextQuestion,
            ]));
        }
        let log = page.logs().pop().unwrap();
        let mut rows = [
            rig.logged(),
            csv::Reader::from_reader(log.as_bytes()).deserialize().map(Result::unwrap).collect(),
        ];
        rows.iter_mut().flatten().for_each(|row| _ = row.remove("time"));
        assert!(rows[0].len() == 3 && rows[0][0]["audible_steps"].is_empty() != drill.matches_width());
        assert_eq!(rows[0], rows[1]);
    }
}
