#include "study/row_log.h"

#include "base/names.h"

#include <string.h>
#include <unistd.h>

static commasim_status note_rows(cs_row_log *log, size_t cell, uint64_t rows, uint64_t bytes,
                                 commasim_error *error) {
    if (log->stretch_count == 0 || log->stretches[log->stretch_count - 1].cell != cell) {
        if (!CS_RESERVE(log->stretches, log->stretch_capacity, log->stretch_count + 1))
            return CS_NO_MEMORY(error);
        log->stretches[log->stretch_count++] = (cs_stretch){cell, log->bytes, 0};
    }
    log->stretches[log->stretch_count - 1].bytes += bytes;
    log->rows[cell] += rows;
    log->bytes += bytes;
    return COMMASIM_OK;
}

typedef struct {
    const cs_manifest *manifest;
    FILE *file;
    cs_names leads;
    char *line;
    size_t capacity, cell;
} scanner;

static bool is_next_row(const cs_row_log *log, const scanner *in, size_t length) {
    cs_span span = cs_share_of_cell(&in->manifest->share, in->cell);
    uint64_t have = log->rows[in->cell];
    return have < span.count &&
           cs_manifest_has_row(in->manifest, in->cell, span.first + have * span.stride, in->line,
                               length);
}

/* Moves to the cell whose lead the line starts with, if there is one. */
static void find_cell(scanner *in) {
    for (const char *comma = strchr(in->line, ','); comma; comma = strchr(comma + 1, ',')) {
        size_t cell = cs_names_find(&in->leads, in->line, (size_t)(comma - in->line));
        in->cell = cell == CS_NO_NAME ? in->cell : cell;
    }
}

static commasim_status scan_lines(cs_row_log *log, scanner *in, commasim_error *error) {
    for (size_t cell = 0; cell < cs_manifest_cells(in->manifest); cell++) {
        const char *lead = cs_manifest_lead(in->manifest, cell);
        if (cs_names_add(&in->leads, lead, strlen(lead)) == CS_NO_NAME)
            return CS_NO_MEMORY(error);
    }
    ssize_t got;
    for (size_t number = 1; (got = getline(&in->line, &in->capacity, in->file)) > 0; number++) {
        size_t length = (size_t)got;
        if (number == 1 && strcmp(in->line, cs_text_string(&log->text)) == 0) {
            log->bytes = length;
            continue;
        }
        if (number > 1 &&
            (is_next_row(log, in, length) || (find_cell(in), is_next_row(log, in, length)))) {
            CS_TRY(note_rows(log, in->cell, 1, length, error));
            continue;
        }
        if (fgetc(in->file) != EOF || (number == 1 && strchr(in->line, '\r')))
            return CS_REFUSE(
                error,
                "%s, line %zu: not the row that this study has there. To resume, restore "
                "the file, or delete that line and all after it",
                log->path.text, number);
    }
    return feof(in->file) ? COMMASIM_OK : CS_IO_FAILED(error, "read", log->path.text);
}

commasim_status cs_row_log_scan(cs_row_log *log, const char *folder, const cs_manifest *manifest,
                                commasim_error *error) {
    log->path = cs_trials_path(folder);
    log->printer.format = CS_FORMAT_CSV;
    log->rows = calloc(cs_manifest_cells(manifest), sizeof *log->rows);
    cs_print_header(NULL, &log->text);
    if (!log->rows || log->text.failed)
        return CS_NO_MEMORY(error);
    if (!cs_exists(log->path.text))
        return COMMASIM_OK;
    scanner in = {.manifest = manifest, .file = fopen(log->path.text, "re")};
    if (!in.file)
        return CS_IO_FAILED(error, "read", log->path.text);
    commasim_status status = scan_lines(log, &in, error);
    fclose(in.file);
    free(in.line);
    cs_names_free(&in.leads);
    return status;
}

static commasim_status write_text(cs_row_log *log, commasim_error *error) {
    if (log->text.failed)
        return CS_NO_MEMORY(error);
    if (fwrite(log->text.data, 1, log->text.length, log->file) != log->text.length)
        return CS_IO_FAILED(error, "write", log->path.text);
    return COMMASIM_OK;
}

commasim_status cs_row_log_resume(cs_row_log *log, commasim_error *error) {
    log->file = fopen(log->path.text, "a+e");
    if (!log->file || setvbuf(log->file, NULL, _IONBF, 0) != 0 ||
        ftruncate(fileno(log->file), (off_t)log->bytes) != 0)
        return CS_IO_FAILED(error, "write", log->path.text);
    if (log->bytes > 0)
        return COMMASIM_OK;
    log->bytes = log->text.length;
    return write_text(log, error);
}

commasim_status cs_row_log_append(cs_row_log *log, const commasim_batch *batch,
                                  commasim_error *error) {
    cs_text_clear(&log->text);
    cs_print_rows(&log->printer, batch, &log->text);
    CS_TRY(write_text(log, error));
    return note_rows(log, batch->cell, batch->count, log->text.length, error);
}

commasim_status cs_row_log_sync(cs_row_log *log, commasim_error *error) {
    return fsync(fileno(log->file)) == 0 ? COMMASIM_OK
                                         : CS_IO_FAILED(error, "write", log->path.text);
}

static int by_cell(const void *left, const void *right) {
    const cs_stretch *a = left, *b = right;
    return a->cell != b->cell ? CS_COMPARE(a->cell, b->cell) : CS_COMPARE(a->offset, b->offset);
}

static commasim_status copy(cs_row_log *log, cs_stretch stretch, FILE *to, commasim_error *error) {
    char buffer[1 << 16];
    while (stretch.bytes > 0) {
        ssize_t got = pread(fileno(log->file), buffer, CS_MIN(stretch.bytes, sizeof buffer),
                            (off_t)stretch.offset);
        if (got <= 0 || fwrite(buffer, 1, (size_t)got, to) != (size_t)got)
            return CS_IO_FAILED(error, "put in order", log->path.text);
        stretch.offset += (uint64_t)got;
        stretch.bytes -= (uint64_t)got;
    }
    return COMMASIM_OK;
}

commasim_status cs_row_log_sort(cs_row_log *log, commasim_error *error) {
    bool in_order = true;
    for (size_t i = 1; i < log->stretch_count; i++)
        in_order &= log->stretches[i - 1].cell < log->stretches[i].cell;
    if (in_order)
        return COMMASIM_OK;
    cs_stretch header = {0, 0, log->stretches[0].offset};
    qsort(log->stretches, log->stretch_count, sizeof *log->stretches, by_cell);
    cs_draft draft;
    CS_TRY(cs_draft_open(&draft, log->path.text, error));
    commasim_status status = copy(log, header, draft.file, error);
    for (size_t i = 0; !status && i < log->stretch_count; i++)
        status = copy(log, log->stretches[i], draft.file, error);
    return cs_draft_close(&draft, status, error);
}

void cs_row_log_close(cs_row_log *log) {
    if (log->file)
        fclose(log->file);
    free(log->rows);
    free(log->stretches);
    cs_row_printer_free(&log->printer);
    cs_text_free(&log->text);
}
