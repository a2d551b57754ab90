//! Other vehicles, and equations of the user's own.

use reachbox_browser::Key;

use crate::page::{HOVER, Page};

#[test]
fn a_drone_becomes_a_car_and_then_a_model_of_the_users_own() {
    let page = Page::with(&format!("{HOVER}waypoints = [[300, 60]]"));
    page.set_speed("4×");
    page.pick_drone(2);
    page.click("details:has([name=model]) summary");
    page.select("[name=model]", "bicycle");
    page.set("horizon_s", "1");
    page.sees("#verdicts", "b will stay clear of a for 0.");
    page.wait_for("the car to arrive", || page.figure("/arrived") == 2.0);

    page.click("#define-model");
    page.wait_for("the model's text", || {
        page.count("#text") == 1 && page.value("#text").contains("hovercraft")
    });
    // The caret goes to the end of one line of the model, and the rest is typed.
    page.eval("(area => { const at = area.value.indexOf('+ wind') + 6; area.focus(); area.setSelectionRange(at, at); })(document.querySelector('#text'))");
    page.type_text(" - drog*vx");
    page.sees(".editor .fault", "`drag`");
    assert_eq!(page.eval("document.querySelector('.editor mark').textContent"), "drog");
    (0..5).for_each(|_| page.press(Key::Backspace));
    page.type_text("ag*vx");
    page.click("#apply-text");
    page.wait_for("the edit to be taken", || page.attribute("#discard-text", "disabled").is_some());
    page.wait_for("the hovercraft to arrive", || page.figure("/arrived") == 2.0);
    page.sees("#verdicts", "b will stay clear of a");
    page.assert_sound();
}

#[test]
fn typed_equations_are_solved_in_a_worker_and_can_be_cancelled() {
    let page = Page::with(HOVER);
    page.click("#tab-equations");
    page.click("#solve");
    page.sees("#outcome", "Safe: the tube misses the unsafe set.");
    page.select("[name=across]", "x");
    page.sees_colour("#tube", "violated");

    page.fill("#equations", "horizon_s = 2\nstates.speed = { initial = 1, rate = 'sped^2' }");
    page.sees(".editor .fault", "`speed`");
    page.fill("#equations", "horizon_s = 2\nstates.speed = { initial = 1, rate = 'speed^2' }");
    page.press_with(&[Key::Control], Key::Enter);
    page.sees("#outcome", "Uncertain: the tube ends at");
    // A tube that never reaches its horizon is refined until the budget ends.
    page.wait_for("progress", || page.count("progress") == 1);
    page.run_for(0.4);
    page.click("#solve");
    page.wait_for("the work to end", || page.count("progress") == 0);
    page.sees("#outcome", "Uncertain: the tube ends at");

    page.reload();
    page.click("#tab-equations");
    assert!(page.value("#equations").contains("speed^2"));
    page.assert_sound();
}
