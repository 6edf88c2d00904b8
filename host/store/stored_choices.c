#include "store/stored_choices.h"

#include "engine/engine.h"

static commasim_status take_seed(cs_study *study, const cs_source *stored, commasim_error *error) {
    cs_text seeds = {0};
    cs_u128 seed = 0;
    cs_manifest_values(&stored->manifest, CS_FIELD_SEED, &seeds);
    bool is_one = cs_parse_count(cs_text_string(&seeds), &seed);
    if (!is_one)
        cs_explain(error, "%s holds several seeds: give --seed %.200s", stored->folder,
                   cs_text_string(&seeds));
    cs_text_free(&seeds);
    cs_study_set_seed(study, (uint64_t)seed);
    return is_one ? COMMASIM_OK : COMMASIM_BAD_INPUT;
}

/* The key of a cell, whatever its engine and budgets are. */
static void spell_model(const cs_label *label, cs_text *key) {
    cs_label_key(
        label,
        ~(CS_ONLY(CS_FIELD_ENGINE) | CS_ONLY(CS_FIELD_FORMULAS) | cs_fields_that_are(CS_BUDGET)),
        key);
}

/* Another release may have found another engine the fastest. A cell keeps the one that it is stored
 * with, unless the run names that too. */
static commasim_status take_engines(cs_study *study, const cs_manifest *stored,
                                    commasim_error *error) {
    const char *asked = cs_option_text(study->options, CS_FIELD_ENGINE);
    cs_names models = {0};
    cs_text key = {0};
    int *engines = calloc(stored->count + 1, sizeof *engines);
    bool ok = engines != NULL;
    for (size_t i = 0; ok && i < stored->count; i++) {
        const char *name = stored->cells[i].label.fields[CS_FIELD_ENGINE];
        if (cs_word_index(asked, name) >= 0)
            continue;
        spell_model(&stored->cells[i].label, &key);
        size_t model = key.failed ? CS_NO_NAME : cs_names_add(&models, key.data, key.length);
        if ((ok = model != CS_NO_NAME))
            engines[model] = cs_find_word(cs_parameters[CS_FIELD_ENGINE].words, name);
    }
    size_t known = models.count;
    for (cs_cell *cell = study->sweep.cells; ok && cell < study->sweep.cells + study->sweep.count;
         cell++) {
        if (!cell->takes_any_engine)
            continue;
        cs_spelled_cell spelled;
        cs_cell_spell(cell, &spelled);
        spell_model(&spelled.label, &key);
        size_t model = key.failed ? CS_NO_NAME : cs_names_add(&models, key.data, key.length);
        ok = model != CS_NO_NAME;
        if (model < known && engines[model] >= 0 && engines[model] < CS_ENGINE_FASTEST &&
            cs_runs_on(cell, engines[model])) {
            cell->engine = engines[model];
            cs_derive_stream_key(cell);
        }
    }
    cs_names_free(&models);
    cs_text_free(&key);
    free(engines);
    return ok ? COMMASIM_OK : CS_NO_MEMORY(error);
}

commasim_status cs_take_stored_choices(cs_study *study, const cs_source *stored,
                                       commasim_error *error) {
    if (!cs_option_given(study->options, CS_FIELD_SEED))
        CS_TRY(take_seed(study, stored, error));
    return take_engines(study, &stored->manifest, error);
}
