#include "config/options.h"

#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "config/settings.h"

namespace decoder {
namespace {

// A section's words, whether they stand on one line or on several.
std::vector<Value> words_of(const Settings& settings, std::string_view name) {
    std::vector<Value> words;
    for (const Value& value : settings.values(name)) {
        for (const std::string& word : split_words(value.text)) {
            words.push_back(value.with(word));
        }
    }
    return words;
}

size_t size_or_unlimited(const Settings& settings, std::string_view name, int64_t otherwise) {
    const int64_t size = settings.integer(name, otherwise);
    return size == 0 ? INT32_MAX : size;
}

float log_threshold(const Settings& settings, std::string_view name, float otherwise) {
    const Value* value = settings.single(name);
    const float threshold = value != nullptr ? value->number() : otherwise;
    if (value != nullptr && (threshold < 0 || threshold > 1)) {
        value->refuse(cat("expected a number from 0 to 1, found ", quote(value->text)));
    }
    return std::log(threshold);
}

InputOptions::Format input_format(const Settings& settings) {
    const int64_t type = settings.integer("inputtype", 0);
    if (type != 0 && type != 2 && type != 5) {
        settings.single("inputtype")
            ->refuse(cat("this decoder lacks inputtype ", type,
                         "; it reads 0 (text), 2 (lattices) and 5 (tabbed text)"));
    }
    using Format = InputOptions::Format;
    return type == 2 ? Format::lattice : type == 5 ? Format::tabbed : Format::text;
}

InputOptions::Markup markup(const Settings& settings) {
    const std::string mode = settings.text("xml-input", "pass-through");
    if (mode == "exclusive" || mode == "inclusive" || mode == "constraint") {
        return InputOptions::Markup::read;
    }
    if (mode != "ignore" && mode != "pass-through") {
        settings.single("xml-input")
            ->refuse(
                cat("expected pass-through, exclusive, inclusive, constraint or ignore, found ",
                    quote(mode)));
    }
    return mode == "ignore" ? InputOptions::Markup::ignore : InputOptions::Markup::pass_through;
}

InputOptions read_input(const Settings& settings) {
    InputOptions input;
    input.path = settings.text("input-file", "-");
    input.format = input_format(settings);
    input.markup = markup(settings);
    const std::vector<Value> factors = words_of(settings, "input-factors");
    for (size_t i = 0; i < factors.size(); ++i) {
        if (factors[i].text != cat(i)) {
            factors[i].refuse("input-factors must count up from 0, which is the word");
        }
    }
    input.factor_count = std::max<size_t>(factors.size(), 1);
    input.factor_delimiter = settings.text("factor-delimiter", "|");
    if (input.factor_delimiter == "none") {
        input.factor_delimiter.clear();
    }
    input.walls_at_punctuation = settings.boolean("monotone-at-punctuation");
    input.original_positions = settings.boolean("original-positions");
    if (input.original_positions && input.format != InputOptions::Format::lattice) {
        settings.find("original-positions")->heading.refuse("it needs lattices: -inputtype 2");
    }
    input.first_id = settings.integer("start-translation-id", 0);
    return input;
}

SearchOptions read_search(const Settings& settings) {
    SearchOptions search;
    const int64_t algorithm = settings.integer("search-algorithm", 0);
    if (algorithm > 1) {
        settings.single("search-algorithm")
            ->refuse(cat("this decoder lacks search-algorithm ", algorithm,
                         "; it has 0 (stack search) and 1 (cube pruning)"));
    }
    search.cube_pruning = algorithm == 1;
    search.pop_limit = settings.integer("cube-pruning-pop-limit", 1000, 1);
    search.stack_size = size_or_unlimited(settings, "stack", 200);
    search.beam = log_threshold(settings, "beam-threshold", 1e-5F);
    search.distortion_limit = static_cast<int>(settings.integer("distortion-limit", -1, INT32_MIN));
    search.early_distortion_cost = settings.boolean("early-distortion-cost");
    search.max_phrase_length = settings.integer("max-phrase-length", 20, 1);
    search.options_per_span = size_or_unlimited(settings, "max-trans-opt-per-coverage", 5000);
    search.option_beam = log_threshold(settings, "translation-option-threshold", 0);
    search.drop_unknown = settings.boolean("drop-unknown");
    return search;
}

void read_nbest(const Settings& settings, OutputOptions& output) {
    if (const Section* section = settings.find("n-best-list")) {
        const std::vector<Value> words =
            section->values.size() == 1 ? words_of(settings, "n-best-list") : section->values;
        output.nbest_distinct = words.size() == 3 && words[2].text == "distinct";
        if (words.size() != 2 && !output.nbest_distinct) {
            section->heading.refuse("expected FILE N, and then perhaps the word distinct");
        }
        output.nbest_path = words[0].text;
        output.nbest_size = words[1].integer(0, INT32_MAX);
    }
    output.nbest_path = settings.text("n-best-list-file", output.nbest_path);
    output.nbest_size =
        settings.integer("n-best-list-size", static_cast<int64_t>(output.nbest_size));
    const int64_t factor = settings.integer("n-best-factor", 20);
    output.nbest_factor = factor == 0 ? 1000 : factor;
    output.nbest_labels = settings.boolean("labeled-n-best-list", true);
    output.nbest_segmentation = settings.boolean("include-segmentation-in-n-best");
    output.nbest_alignment = settings.boolean("print-alignment-info-in-n-best");
}

OutputOptions read_output(const Settings& settings) {
    OutputOptions output;
    for (const Value& factor : words_of(settings, "output-factors")) {
        if (factor.text != "0") {
            factor.refuse("this decoder has one output factor, 0");
        }
    }
    if (settings.boolean("mark-unknown")) {
        output.unknown_prefix = settings.text("unknown-word-prefix", "UNK");
        output.unknown_suffix = settings.text("unknown-word-suffix");
    }
    output.segmentation = settings.boolean("report-segmentation");
    output.alignment = settings.boolean("print-alignment-info");
    output.id = settings.boolean("print-id");
    output.score = settings.boolean("output-hypo-score");
    output.alignment_path = settings.text("alignment-output-file");
    read_nbest(settings, output);
    if (settings.boolean("minimum-bayes-risk")) {
        output.mbr_size = settings.integer("mbr-size", 200, 1);
        const Value* scale = settings.single("mbr-scale");
        output.mbr_scale = scale != nullptr ? scale->number() : 1;
    }
    return output;
}

}  // namespace

Options::Options(const Settings& settings)
    : input(read_input(settings)),
      search(read_search(settings)),
      output(read_output(settings)),
      threads(settings.text("threads") == "all"
                  ? std::max(1L, sysconf(_SC_NPROCESSORS_ONLN))
                  : settings.integer("threads", 1, 1, limits::threads)),
      verbose(settings.integer("verbose", 1) > 0),
      verify_checksums(!settings.boolean("no-checksum")) {
    if (input.format == InputOptions::Format::lattice && input.walls_at_punctuation) {
        settings.find("monotone-at-punctuation")->heading.refuse("lattices cannot have walls");
    }
}

}  // namespace decoder
