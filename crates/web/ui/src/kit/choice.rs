//! A drop-down list.

use web_sys::HtmlSelectElement;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub(crate) struct ChoiceProps {
    pub(crate) name: &'static str,
    pub(crate) options: Vec<AttrValue>,
    /// The index of the current option.
    pub(crate) chosen: usize,
    pub(crate) choose: Callback<usize>,
}

#[component]
pub(crate) fn Choice(props: &ChoiceProps) -> Html {
    let node = use_node_ref();
    // A list that the user has touched ignores its options' `selected`, so it is set by hand.
    use_effect_with((node.clone(), props.chosen, props.options.clone()), |(node, chosen, _)| {
        if let Some(list) = node.cast::<HtmlSelectElement>() {
            list.set_selected_index(*chosen as i32);
        }
    });
    let onchange = props.choose.reform(|event: Event| {
        event.target_unchecked_into::<HtmlSelectElement>().selected_index() as usize
    });
    html! {
        <select ref={node} name={props.name} {onchange}>
            for option in &props.options {
                <option value={option}>{ option }</option>
            }
        </select>
    }
}

/// A list of fixed values, each with its label.
pub(crate) fn select<T: Copy + PartialEq + 'static>(
    name: &'static str,
    values: &'static [(T, &'static str)],
    current: T,
    choose: Callback<T>,
) -> Html {
    let options: Vec<_> = values.iter().map(|&(_, label)| AttrValue::from(label)).collect();
    let chosen = values.iter().position(|&(value, _)| value == current).unwrap_or(0);
    html! { <Choice {name} {options} {chosen} choose={choose.reform(|index: usize| values[index].0)} /> }
}

/// A labelled list of names, such as those of states or agents.
pub(crate) fn names(
    name: &'static str,
    label: &'static str,
    names: impl IntoIterator<Item = impl AsRef<str>>,
    chosen: usize,
    choose: Callback<usize>,
) -> Html {
    let options: Vec<_> =
        names.into_iter().map(|name| AttrValue::from(name.as_ref().to_owned())).collect();
    html! { <label class="inline">{ label }<Choice {name} {options} {chosen} {choose} /></label> }
}
