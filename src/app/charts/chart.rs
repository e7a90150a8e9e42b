//! The binding to `public/plots/bridge.js`, and the component that holds a plot.

use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::HtmlElement;

use super::caption::caption;
use super::figure::Figure;
use crate::app::lab::Lab;
use crate::app::leading_plot::LeadingPlot;
use crate::scenario::Zoom;

#[wasm_bindgen(js_namespace = charts)]
extern "C" {
    fn listen(element: &HtmlElement, on_zoom: &JsValue, on_click: &JsValue, caption: &JsValue);
    fn draw(element: &HtmlElement, figure: &str, numbers: &[f64], zooms: &str);
    fn dispose(element: &HtmlElement);
    #[wasm_bindgen(catch)]
    async fn save(element: &HtmlElement, format: &str) -> Result<JsValue, JsValue>;
    /// Adds the plot to the figure for a journal, and shows that.
    #[wasm_bindgen(catch)]
    async fn collect(element: &HtmlElement) -> Result<JsValue, JsValue>;
    /// False on a touch screen, where a drag scrolls the page and a pinch zooms.
    #[wasm_bindgen(js_name = dragZooms)]
    pub fn drag_zooms() -> bool;
    #[wasm_bindgen(js_name = beginRaster)]
    pub fn begin_raster(
        element: &HtmlElement,
        width: usize,
        height: usize,
        extent: &[f64],
        palette: &str,
    );
    #[wasm_bindgen(js_name = showRaster)]
    pub fn show_raster(element: &HtmlElement);
    pub fn paint(element: &HtmlElement, place: &[u32], width: usize, shades: &[u8], tints: &[u8]);
}

/// Zooming goes into the link under `id`, unless the view takes it with `on_zoom`.
#[component]
pub fn Chart(
    #[prop(into)] id: String,
    /// What the plot shows, for those who cannot see it.
    #[prop(into)]
    label: Signal<String>,
    #[prop(into)] figure: Signal<Option<Figure>>,
    #[prop(optional)] class: &'static str,
    #[prop(optional)] node: NodeRef<Div>,
    #[prop(optional, into)] on_zoom: Option<Callback<(Vec<Zoom>,)>>,
    /// Called with the coordinates of a click in any panel, on the axes of the top one.
    #[prop(optional, into)]
    on_click: Option<Callback<(f64, f64)>>,
) -> impl IntoView {
    let lab = Lab::get();
    let [own_id, zoom_id, own_name] = std::array::from_fn(|_| id.clone());
    let prefix = StoredValue::new(format!("{id}."));
    let zooms = lab.part(move |scenario| {
        let zooms = scenario.zooms.iter().filter_map(|(name, numbers)| {
            let axis = name.strip_prefix(&own_id)?.strip_prefix('.')?.to_owned();
            Some(Zoom { axis, range: numbers.clone() })
        });
        serde_json::to_string(&zooms.collect::<Vec<Zoom>>()).unwrap_or_default()
    });
    let zoomed = move |json: String| {
        let changes: Vec<Zoom> = serde_json::from_str(&json).unwrap_or_default();
        match on_zoom {
            Some(on_zoom) => on_zoom.try_run((changes,)).unwrap_or_default(),
            None => lab.adjust(&zoom_id, |scenario| scenario.zoom(&zoom_id, changes)),
        }
    };
    let zoomed = Closure::<dyn Fn(String)>::new(zoomed).into_js_value();
    let clicked = on_click.map_or(JsValue::NULL, |on_click| {
        Closure::<dyn Fn(f64, f64)>::new(move |x, y| on_click.try_run((x, y)).unwrap_or_default())
            .into_js_value()
    });
    let caption = Closure::<dyn Fn() -> String>::new(caption(&id)).into_js_value();
    let leading_plot = LeadingPlot::get();
    leading_plot.enter(id.clone());
    let is_leading = move || leading_plot.leading.read().as_ref() == Some(&own_name);
    let reset = move |_| {
        lab.edit(|s| s.zooms.retain(|name, _| !name.starts_with(&prefix.get_value())));
    };
    let can_reset = move || on_zoom.is_none() && *zooms.read() != "[]";
    let mounted = StoredValue::new_local(None::<HtmlElement>);
    Effect::new(move || {
        let Some(element) = node.get() else { return };
        if mounted.with_value(Option::is_none) {
            listen(&element, &zoomed, &clicked, &caption);
            mounted.set_value(Some(element.clone().into()));
        }
        figure.with(|figure| {
            let (json, numbers) = figure.as_ref().map(Figure::parts).unwrap_or_default();
            draw(&element, &json, numbers, &zooms.read());
        });
    });
    on_cleanup(move || mounted.try_get_value().flatten().iter().for_each(dispose));
    let button = move |format: &'static str| {
        let saved = move |_| {
            let Some(element) = node.get_untracked() else { return };
            wasm_bindgen_futures::spawn_local(async move {
                if save(&element, &format.to_lowercase()).await.is_err() {
                    lab.tell("The plot could not be saved. It may not be drawn yet.", []);
                }
            });
        };
        view! {
            <button class="quiet" aria-label=format!("Save the plot as {format}") on:click=saved>
                {format}
            </button>
        }
    };
    let add = move |_| {
        let Some(element) = node.get_untracked() else { return };
        wasm_bindgen_futures::spawn_local(async move {
            if collect(&element).await.is_err() {
                lab.tell("The plot could not be added. It may not be drawn yet.", []);
            }
        });
    };
    view! {
        <div class="figure" class:leading=is_leading>
            <div
                node_ref=node
                class=format!("chart {class}")
                data-chart=id
                role="img"
                aria-label=label
            />
            <div class="save">
                <Show when=can_reset>
                    <button class="quiet" on:click=reset>"Reset zoom"</button>
                </Show>
                {["SVG", "PNG", "CSV"].map(button)}
                <button class="quiet" aria-label="Add the plot to a figure" on:click=add>
                    "+ Figure"
                </button>
            </div>
        </div>
    }
}
