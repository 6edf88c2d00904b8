#include "figures/render.h"

#include <math.h>

static void print_numbers(const double *values, size_t count, cs_text *out) {
    for (size_t i = 0; i < count; i++)
        cs_text_format(out, "%s%s", i ? "," : "[",
                       isfinite(values[i]) ? cs_spell_rounded(values[i], 13).text : "null");
    cs_text_add(out, "]");
}

static void print_frame(cs_frame frame, cs_text *out) {
    cs_text_add(out, "\"frame\":");
    print_numbers((double[]){frame.left, frame.bottom, frame.right, frame.top}, 4, out);
}

static void print_axis(const char *name, const cs_axis *axis, cs_text *out) {
    cs_text_format(out, ",\"%s\":{\"log\":%s,\"zero_line\":%s,\"range\":", name,
                   axis->is_log ? "true" : "false", axis->has_zero_line ? "true" : "false");
    print_numbers((double[]){axis->from, axis->to}, 2, out);
    cs_text_add(out, ",\"ticks\":[");
    for (size_t i = 0; i < axis->tick_count; i++) {
        cs_text_format(out, "%s[%s,", i ? "," : "", cs_spell_rounded(axis->ticks[i].at, 13).text);
        cs_text_add_json_string(out, axis->ticks[i].label.text);
        cs_text_add(out, "]");
    }
    cs_text_add(out, "]}");
}

static void print_curves(const cs_layout *layout, const cs_figure *figure, size_t panel,
                         cs_text *out) {
    static const char *const styles[] = {"line",  "line", "steps",  "marked", "intervals",
                                         "boxes", "band", "bounds", "ends"};
    cs_text_add(out, "[");
    for (size_t i = 0, printed = 0; i < figure->count; i++) {
        const cs_curve *curve = figure->curves[i];
        if (curve->panel != panel || curve->count == 0)
            continue;
        cs_text_format(
            out, "%s\n{\"style\":\"%s\",\"colour\":\"#%06x\",\"mark\":%zu,\"dash\":%zu,\"name\":",
            printed++ ? "," : "", styles[curve->style], cs_layout_rgb(layout, curve->colour),
            cs_layout_mark(curve), cs_layout_dash(layout, curve));
        cs_text_add_json_string(out, cs_text_string(&curve->name));
        cs_text_format(out, ",\"width\":%s,\"dash_lengths\":",
                       cs_spell_real(cs_layout_line_width(layout, curve)).text);
        print_numbers(cs_dash_lengths(cs_layout_dash(layout, curve)), CS_DASH_PARTS, out);
        for (size_t p = 0; p < curve->count; p++) {
            cs_text_add(out, p ? "," : ",\"points\":[");
            print_numbers(curve->points[p].values, cs_style_values(curve->style), out);
        }
        cs_text_add(out, "]}");
    }
    cs_text_add(out, "]");
}

static void print_text(const char *name, const cs_text *text, cs_text *out) {
    cs_text_format(out, ",\"%s\":", name);
    cs_text_add_json_string(out, cs_text_string(text));
}

/* For a renderer that places them itself. */
static void print_titles(const cs_layout *layout, cs_text *out) {
    const cs_figure *figure = layout->figure;
    print_text("title", &figure->title, out);
    print_text("x_label", &figure->x_label, out);
    print_text("y_label", &figure->y_label, out);
    print_text("bar_label", &figure->bar_label, out);
    cs_text_add(out, ",\"bar\":[");
    for (size_t i = 0; figure->bar_values && i < figure->colours; i++)
        cs_text_format(out, "%s[\"%s\",\"#%06x\"]", i ? "," : "", figure->bar_values[i].text,
                       cs_layout_rgb(layout, i));
    cs_text_add(out, "]");
}

void cs_render_json(const cs_layout *layout, cs_text *out) {
    static const char *const kinds[] = {"left", "centred", "upright", "swatch"};
    const cs_figure *figure = layout->figure;
    cs_text_add(out, "{\"size\":");
    print_numbers((double[]){layout->width, layout->height}, 2, out);
    print_titles(layout, out);
    cs_text_format(out, ",\"type_size\":%.0f,\"box_width\":%s,\"panels\":[", layout->type_size,
                   cs_spell_real(figure->box_width).text);
    for (size_t i = 0; i < figure->panel_count; i++) {
        cs_text_add(out, i ? "},\n{" : "\n{");
        print_frame(layout->frames[i], out);
        print_text("title", &figure->panels[i].title, out);
        print_text("y_label", &figure->panels[i].y_label, out);
        print_axis("x", &figure->panels[i].x, out);
        print_axis("y", &figure->panels[i].y, out);
        cs_text_add(out, ",\"curves\":");
        print_curves(layout, figure, i, out);
    }
    cs_text_add(out, "}],\"legend\":");
    print_curves(layout, &layout->legend, 0, out);
    cs_text_add(out, ",\"ornaments\":[");
    for (size_t i = 0; i < layout->count; i++) {
        const cs_ornament *own = &layout->ornaments[i];
        cs_text_format(out, "%s\n{\"kind\":\"%s\",\"colour\":\"#%06x\",\"text\":", i ? "," : "",
                       kinds[own->kind], own->rgb);
        cs_text_add_json_string(out, cs_text_string(&own->text));
        cs_text_add(out, ",");
        print_frame(own->frame, out);
        cs_text_add(out, "}");
    }
    cs_text_add(out, "]}\n");
}
