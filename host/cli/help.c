/* Help and the man page, from the tables of commands and options. */
#include "cli/cli.h"

#include <string.h>

#define PURPOSE "simulate and solve self-adjusting evolutionary algorithms"
#define LISTS                                                                                      \
    "A LIST is values with commas between them. A range, FIRST:LAST:STEP or FIRST:LAST:xFACTOR, "  \
    "includes\n"                                                                                   \
    "both ends. A cell's value may be a formula in n, s and F, such as 4n or 'ceil(2*ln(n))'."
#define STATUSES                                                                                   \
    "The exit status is 0 when done, censored trials included; 2 for bad usage or input; else 1."

enum { INDENT = 28, WIDTH = 100 };

void cli_print_overview(FILE *to) {
    fprintf(to, "commasim: " PURPOSE "\n\nusage: commasim COMMAND [OPTION...]\n\n");
    for (const cli_command *command = cli_commands; command->name; command++)
        fprintf(to, "  %-11s %s\n", command->name, command->purpose);
    fprintf(to,
            "\nexamples:\n%s\n`commasim COMMAND --help` lists a command's options.\n" STATUSES "\n",
            cli_commands[0].examples);
}

typedef struct {
    char text[512];
} sentence;

static sentence describe(const commasim_option_info *option) {
    sentence about;
    snprintf(about.text, sizeof about.text, "%s%s%s%s%s%s", option->meaning,
             option->placeholder ? ": " : "", option->placeholder ? option->allows : "",
             option->placeholder && option->preset ? " (default " : "",
             option->placeholder && option->preset ? option->preset : "",
             option->placeholder && option->preset ? ")" : "");
    return about;
}

static void print_wrapped(const char *text, int column) {
    while (*text) {
        int word = (int)strcspn(text, " ");
        if (column + word >= WIDTH)
            column = printf("\n") - 1;
        column += printf("%*s%.*s", column < INDENT ? INDENT - column : 1, "", word, text);
        text += word + (text[word] == ' ');
    }
    printf("\n");
}

void cli_print_help(const cli_command *command) {
    printf("commasim %s: %s\n\nusage: commasim %s %s%s[OPTION...]\n\n", command->name,
           command->purpose, command->name, command->arguments, *command->arguments ? " " : "");
    const commasim_option_info *option;
    bool has_list = false;
    for (size_t i = 0; (option = commasim_option_at(command->name, i)); i++) {
        const char *placeholder = option->placeholder ? option->placeholder : "";
        print_wrapped(describe(option).text, printf("  --%s %s", option->name, placeholder));
        has_list |= strcmp(placeholder, "LIST") == 0;
    }
    printf("%s\nexamples:\n%s", has_list ? "\n" LISTS "\n" : "", command->examples);
}

static void print_roff(const char *text) {
    for (; *text; text++)
        if (*text == '-')
            printf("\\-");
        else
            putchar(*text);
}

void cli_print_manual(void) {
    printf(".TH COMMASIM 1 \"\" \"commasim %s\"\n.SH NAME\ncommasim \\- " PURPOSE "\n.SH SYNOPSIS\n"
           ".B commasim\n.I COMMAND\n.RI [ OPTION ...]\n.SH DESCRIPTION\n"
           "Data goes to standard output, and messages to standard error.\n" LISTS
           "\n.SH COMMANDS\n",
           commasim_version());
    for (const cli_command *command = cli_commands; command->name; command++) {
        printf(".SS \"commasim %s ", command->name);
        print_roff(command->arguments);
        printf("\"\n%s\n", command->purpose);
        const commasim_option_info *option;
        for (size_t i = 0; (option = commasim_option_at(command->name, i)); i++) {
            printf(".TP\n\\fB\\-\\-");
            print_roff(option->name);
            printf("\\fR \\fI%s\\fR\n", option->placeholder ? option->placeholder : "");
            print_roff(describe(option).text);
            printf("\n");
        }
        printf(".PP\n.EX\n");
        print_roff(command->examples);
        printf(".EE\n");
    }
    printf(".SH EXIT STATUS\n" STATUSES "\n");
}
