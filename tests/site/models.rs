//! Other vehicles, and models of the user's own.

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
