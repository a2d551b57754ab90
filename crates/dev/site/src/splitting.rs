//! Splits the page's wasm in two, so that what a visit starts without is no part of its first load.
//!
//! The page wraps such code in `later(|| …)`. Those functions, and all that only they call, go to a
//! second module, which shares the first one's memory. Calls between the two go through one table,
//! and the first call that finds its slot empty has `www/later.js` load the second module at once.
//! So a poor choice of what to wrap costs time, and never changes what the page does.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, ensure};
use walrus::ir::Value;
use walrus::{
    ConstExpr, ElementItems, ElementKind, FunctionBuilder, FunctionId, FunctionKind, GlobalKind,
    Module, ModuleConfig, RefType, TableId, passes::gc,
};

/// How the name of each function that is split off begins.
const MARKER: &str = "reachbox_ui::platform::later::later";
/// The export that loads the second module.
const LOADER: &str = "load_later";
/// The export of the table, and the name under which the second module imports the first.
const SLOTS: &str = "slots";
const FIRST: &str = "first";

/// The first and the second module. `wasm` must have its functions' names, and they have none.
///
/// It is parsed once for each, and a function is known in both by its index.
pub(crate) fn split(wasm: &[u8]) -> Result<[Vec<u8>; 2]> {
    let parse = || {
        ModuleConfig::new()
            .generate_name_section(false)
            .generate_producers_section(false)
            .parse(wasm)
    };
    let mut first = parse()?;
    let mut second = parse()?;
    let is_marked = |id: &FunctionId| {
        first.funcs.get(*id).name.as_ref().is_some_and(|name| name.starts_with(MARKER))
    };
    let entries: Vec<_> = functions(&first).into_values().filter(is_marked).collect();
    ensure!(!entries.is_empty(), "no function is named {MARKER}");

    let loader = first.exports.get_func(LOADER).context("the page has no loader")?;
    let first_slots = first.tables.add_local(false, 0, None, RefType::FUNCREF);
    first.exports.add(SLOTS, first_slots);
    for (slot, &entry) in entries.iter().enumerate() {
        forward(&mut first, entry, first_slots, slot, Some(loader));
    }
    share_state(&mut first, &mut second);
    // Only the first is handed JavaScript's functions, so it keeps those that it does not call too.
    let imported =
        first.funcs.iter().filter(|function| matches!(function.kind, FunctionKind::Import(_)));
    let imported = ElementItems::Functions(imported.map(walrus::Function::id).collect());
    let anchor = first.elements.add(ElementKind::Declared, imported);
    gc::run(&mut first);
    first.elements.delete(anchor);

    // What is left in the first is called there, if the second needs it.
    let of_second = functions(&second);
    let own_entries: Vec<_> = entries.iter().map(|entry| of_second[&entry.index()]).collect();
    let kept: Vec<_> = functions(&first).into_values().filter(|id| !entries.contains(id)).collect();
    let (second_slots, _) = second.add_import_table(FIRST, SLOTS, false, 0, None, RefType::FUNCREF);
    fill(&mut second, second_slots, 0, own_entries);
    for id in &kept {
        forward(&mut second, of_second[&id.index()], second_slots, 0, None);
    }
    gc::run(&mut second);
    let used: BTreeSet<_> = functions(&second).into_keys().collect();
    let borrowed: Vec<_> = kept.into_iter().filter(|id| used.contains(&id.index())).collect();
    for (slot, id) in (entries.len()..).zip(&borrowed) {
        forward(&mut second, of_second[&id.index()], second_slots, slot, None);
    }
    first.tables.get_mut(first_slots).initial = (entries.len() + borrowed.len()) as u64;
    fill(&mut first, first_slots, entries.len(), borrowed);

    let modules = [first.emit_wasm(), second.emit_wasm()];
    for module in &modules {
        wasmparser::validate(module)?;
    }
    Ok(modules)
}

fn functions(module: &Module) -> BTreeMap<usize, FunctionId> {
    module.funcs.iter().map(|function| (function.id().index(), function.id())).collect()
}

/// Makes a function pass its arguments on to the one in a slot. If that is empty, `loader` is called first.
fn forward(
    module: &mut Module,
    id: FunctionId,
    slots: TableId,
    slot: usize,
    loader: Option<FunctionId>,
) {
    let ty = module.funcs.get(id).ty();
    let parameters = module.types.params(ty).to_vec();
    let results = module.types.results(ty).to_vec();
    let arguments: Vec<_> = parameters.iter().map(|&ty| module.locals.add(ty)).collect();
    let mut builder = FunctionBuilder::new(&mut module.types, &parameters, &results);
    let mut body = builder.func_body();
    if let Some(loader) = loader {
        body.i32_const(slot as i32).table_get(slots).ref_is_null();
        body.if_else(None, |then| _ = then.call(loader), |_| ());
    }
    for &argument in &arguments {
        body.local_get(argument);
    }
    body.i32_const(slot as i32).call_indirect(ty, slots);
    if let Some(import) = module.imports.get_imported_func(id).map(walrus::Import::id) {
        module.imports.delete(import);
    }
    module.funcs.get_mut(id).kind = FunctionKind::Local(builder.local_func(arguments));
}

/// Has a module put functions in the slots from `start` on, as it is instantiated.
fn fill(module: &mut Module, slots: TableId, start: usize, functions: Vec<FunctionId>) {
    let offset = ConstExpr::Value(Value::I32(start as i32));
    let element = module
        .elements
        .add(ElementKind::Active { table: slots, offset }, ElementItems::Functions(functions));
    module.tables.get_mut(slots).elem_segments.insert(element);
}

/// Has the second module import the first one's memory, tables and globals, and set none of them up.
fn share_state(first: &mut Module, second: &mut Module) {
    second.start = None;
    second.exports = Default::default();
    for id in Vec::from_iter(second.data.iter().map(walrus::Data::id)) {
        second.data.delete(id);
    }
    for id in Vec::from_iter(second.elements.iter().map(walrus::Element::id)) {
        second.elements.delete(id);
    }
    for (own, shared) in first.memories.iter().zip(second.memories.iter_mut()) {
        let name = format!("memory{}", own.id().index());
        first.exports.add(&name, own.id());
        shared.data_segments.clear();
        shared.import = Some(second.imports.add(FIRST, &name, shared.id()));
    }
    for (own, shared) in first.tables.iter().zip(second.tables.iter_mut()) {
        let name = format!("table{}", own.id().index());
        first.exports.add(&name, own.id());
        shared.elem_segments.clear();
        shared.import = Some(second.imports.add(FIRST, &name, shared.id()));
    }
    for (own, shared) in
        first.globals.iter().zip(Vec::from_iter(second.globals.iter().map(walrus::Global::id)))
    {
        let name = format!("global{}", own.id().index());
        first.exports.add(&name, own.id());
        second.globals.get_mut(shared).kind =
            GlobalKind::Import(second.imports.add(FIRST, &name, shared));
    }
}
