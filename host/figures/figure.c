#include "figures/figure.h"

#include "base/files.h"
#include "figures/gnuplot.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *extension, *ending, *terminal;
} format;

static const format formats[] = {
    {".png", "IEND", "pngcairo size 1400,840 font \"sans,16\" linewidth 1.6"},
    {".svg", "</svg>", "svg size 900,540 font \"sans,14\" background \"white\""},
    {".pdf", "%%EOF", "pdfcairo size 6.5in,3.9in font \"sans,11\" linewidth 0.8"}};

static const struct {
    const char *columns, *look;
    size_t values;
} styles[] = {[CS_LINE] = {"1:2", "lines linewidth 1.6", 2},
              [CS_DASHED] = {"1:2", "lines dashtype 2 linewidth 1.6", 2},
              [CS_STEPS] = {"1:2", "steps linewidth 2.4", 2},
              [CS_MARKED] = {"1:2", "linespoints", 2},
              [CS_INTERVALS] = {"1:2:3:4", "yerrorlines", 4},
              [CS_BOXES] = {"1:4:3:6:5", "candlesticks whiskerbars 0.5 fillstyle solid 0.55", 6},
              [CS_BOUNDS] = {"1:2", "points pointtype 8 pointsize 2.2", 2},
              [CS_RIGHT_AXIS] = {"1:2 axes x1y2", "lines linewidth 0.8", 2}};

cs_curve *cs_figure_add(cs_figure *figure, cs_style style, size_t colour, const char *name) {
    bool has_room =
        cs_reserve(&figure->curves, &figure->capacity, figure->count + 1, sizeof(cs_curve *));
    cs_curve *curve = has_room ? calloc(1, sizeof *curve) : NULL;
    figure->failed |= !curve;
    if (!curve)
        return NULL;
    *curve = (cs_curve){.style = style, .colour = colour};
    cs_text_add(&curve->name, name);
    figure->colours = CS_MAX(figure->colours, style == CS_BOUNDS ? 0 : colour + 1);
    return figure->curves[figure->count++] = curve;
}

void cs_curve_add(cs_curve *curve, cs_plot_point point) {
    if (!curve || !isfinite(point.values[0]) || !isfinite(point.values[1]))
        return;
    if (CS_RESERVE(curve->points, curve->capacity, curve->count + 1))
        curve->points[curve->count++] = point;
    else
        curve->name.failed = true;
}

void cs_figure_free(cs_figure *figure) {
    for (size_t i = 0; i < figure->count; i++) {
        cs_text_free(&figure->curves[i]->name);
        free(figure->curves[i]->points);
        free(figure->curves[i]);
    }
    free(figure->curves);
    cs_text_free(&figure->title);
    cs_text_free(&figure->x_label);
    cs_text_free(&figure->y_label);
    cs_text_free(&figure->right_label);
    cs_text_free(&figure->settings);
}

static const format *format_of(const char *path) {
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < CS_COUNT(formats); i++)
        if (strcasecmp(extension, formats[i].extension) == 0)
            return &formats[i];
    return NULL;
}

commasim_status cs_figure_check_path(const char *path, commasim_error *error) {
    return format_of(path) ? COMMASIM_OK : CS_BAD_OPTION(error, CS_OPT_FIGURE_OUT, path);
}

/* Okabe and Ito's colours, which colour-blind readers tell apart; for more curves, viridis, which
 * they can read by its lightness. */
static unsigned colour_of(size_t index, size_t count) {
    static const unsigned distinct[] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                        0xe69f00, 0x56b4e9, 0x000000};
    static const unsigned ramp[] = {0x440154, 0x414487, 0x2a788e, 0x22a884, 0x7ad151, 0xe5d41c};
    if (count <= CS_COUNT(distinct))
        return distinct[index];
    size_t place = index * (CS_COUNT(ramp) - 1),
           low = CS_MIN(place / (count - 1), CS_COUNT(ramp) - 2);
    double along = (double)place / (double)(count - 1) - (double)low;
    unsigned mixed = 0;
    for (unsigned shift = 0; shift < 24; shift += 8)
        mixed |= (unsigned)((1 - along) * (ramp[low] >> shift & 255) +
                            along * (ramp[low + 1] >> shift & 255))
                 << shift;
    return mixed;
}

static int along_x(const void *left, const void *right) {
    const double *a = ((const cs_plot_point *)left)->values,
                 *b = ((const cs_plot_point *)right)->values;
    return a[0] != b[0] ? CS_COMPARE(a[0], b[0]) : CS_COMPARE(a[1], b[1]);
}

static void print_data(cs_curve *curve, cs_text *data) {
    qsort(curve->points, curve->count, sizeof *curve->points, along_x);
    cs_text_add(data, "# ");
    cs_gnuplot_quote(data, cs_text_string(&curve->name));
    for (size_t i = 0; i < curve->count; i++)
        for (size_t column = 0; column < styles[curve->style].values; column++)
            cs_text_format(data, "%s%s", column ? " " : "\n",
                           cs_spell_rounded(curve->points[i].values[column], 10).text);
    cs_text_add(data, "\n\n\n");
}

static void print_curve(const cs_figure *figure, const cs_curve *curve, size_t block,
                        cs_text *script) {
    static const int marks[] = {7, 5, 13, 11, 6, 4, 12};
    cs_style style = curve->style;
    cs_text_format(script, "%s \\\n    data index %zu using %s with %s linecolor rgb \"#%06x\"",
                   block ? "," : "plot", block, styles[style].columns, styles[style].look,
                   style == CS_BOUNDS ? 0 : colour_of(curve->colour, figure->colours));
    if (style == CS_MARKED || style == CS_INTERVALS)
        cs_text_format(script, " pointtype %d pointsize 1.1",
                       marks[curve->colour % CS_COUNT(marks)]);
    if (style == CS_LINE && figure->colours > CS_COUNT(marks))
        cs_text_format(script, " dashtype %s",
                       (const char *[]){"solid", "(9,4)", "(14,4,3,4)"}[curve->colour % 3]);
    cs_text_add(script, " title ");
    cs_gnuplot_quote(script, cs_text_string(&curve->name));
    if (style == CS_BOXES)
        cs_text_format(script,
                       ", \\\n    data index %zu using 1:2:2:2:2 with candlesticks linecolor "
                       "\"black\" linewidth 2 notitle",
                       block);
}

static void print_setting(cs_text *script, const char *command, const char *text) {
    cs_text_format(script, "%s ", command);
    cs_gnuplot_quote(script, text);
    cs_text_add(script, "\n");
}

/* Both names start with "./", since gnuplot takes one that starts with < or | for a command. */
static void print_settings(const cs_figure *figure, const char *image, const char *data,
                           cs_text *script) {
    cs_text_format(script,
                   "# Edit freely, then run gnuplot on this file, in this folder.\n"
                   "set encoding utf8\nset terminal %s noenhanced\n",
                   format_of(image)->terminal);
    print_setting(script, "if (!exists(\"piped\")) set output", cs_path_of("./%s", image).text);
    print_setting(script, "data =", cs_path_of("./%s", data).text);
    print_setting(script, "set title", cs_text_string(&figure->title));
    print_setting(script, "set xlabel", cs_text_string(&figure->x_label));
    print_setting(script, "set ylabel", cs_text_string(&figure->y_label));
    cs_text_add(script, "set key outside right top Left reverse\nset grid linecolor "
                        "\"#808080\"\nset tics nomirror\n");
    cs_text_add(script, figure->log_x ? "set logscale x\nset format x \"%g\"\n" : "");
    cs_text_add(script, figure->log_y ? "set logscale y\nset format y \"%g\"\n" : "");
    if (figure->right_label.length > 0) {
        print_setting(script, "set y2label", figure->right_label.data);
        cs_text_add(script, "set y2tics\nset logscale y2\nset format y2 \"%g\"\n");
    }
    cs_text_add(script, cs_text_string(&figure->settings));
}

static commasim_status print_curves(cs_figure *figure, cs_text *data, cs_text *script,
                                    commasim_error *error) {
    size_t blocks = 0;
    figure->failed |= figure->title.failed || figure->x_label.failed || figure->y_label.failed ||
                      figure->right_label.failed || figure->settings.failed;
    for (size_t i = 0; i < figure->count; i++) {
        figure->failed |= figure->curves[i]->name.failed;
        if (figure->curves[i]->count == 0)
            continue;
        print_data(figure->curves[i], data);
        print_curve(figure, figure->curves[i], blocks++, script);
    }
    cs_text_add(script, "\n");
    if (figure->failed)
        return CS_NO_MEMORY(error);
    return blocks > 0
               ? COMMASIM_OK
               : CS_REFUSE(error, "there is nothing to draw: no point has a value for both axes");
}

static commasim_status draw(const char *folder, const char *script, const char *path, bool *found,
                            commasim_error *error) {
    cs_text image = {0};
    const char *ending = format_of(path)->ending;
    commasim_status status = cs_gnuplot_run(folder, script, &image, found, error);
    size_t last = CS_MIN(image.length, 32);
    if (!status && *found && !image.failed &&
        !memmem(cs_text_string(&image) + image.length - last, last, ending, strlen(ending)))
        status = CS_FAIL(error, COMMASIM_IO_FAILED, "gnuplot did not finish %s", path);
    if (!status && *found)
        status = cs_write_file(path, &image, error);
    cs_text_free(&image);
    return status;
}

commasim_status cs_figure_write(cs_figure *figure, const char *path,
                                const commasim_options *options, commasim_error *error) {
    const char *slash = strrchr(path, '/'), *image = slash ? slash + 1 : path;
    int stem = (int)(strrchr(image, '.') - image);
    cs_path folder =
        slash ? cs_path_of("%.*s", (int)CS_MAX(slash - path, 1), path) : cs_path_of(".");
    cs_path data_name = cs_path_of("%.*s.dat", stem, image),
            script_name = cs_path_of("%.*s.gp", stem, image);
    cs_text data = {0}, script = {0};
    print_settings(figure, image, data_name.text, &script);
    commasim_status status = print_curves(figure, &data, &script, error);
    if (!status)
        status = cs_make_folders(folder.text, error);
    if (!status)
        status = cs_write_file(cs_path_of("%s/%s", folder.text, data_name.text).text, &data, error);
    if (!status)
        status =
            cs_write_file(cs_path_of("%s/%s", folder.text, script_name.text).text, &script, error);
    cs_text_free(&data);
    cs_text_free(&script);
    bool found = false;
    if (!status)
        status = draw(folder.text, script_name.text, path, &found, error);
    if (!status && found)
        cs_notify(&options->watch, "wrote %s, with %s and %s beside it", path, data_name.text,
                  script_name.text);
    if (!status && !found)
        cs_notify(&options->watch,
                  "gnuplot was not found, so %s was not drawn; %s and %s are written", path,
                  data_name.text, script_name.text);
    return status;
}
