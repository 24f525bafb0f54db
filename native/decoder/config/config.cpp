#include "config/config.h"

#include "base/error.h"
#include "base/text.h"
#include "config/old_format.h"

namespace decoder {
namespace {

using Kind = Feature::Kind;

Settings with_ini(Settings settings) {
    settings.read_ini();
    convert_old_format(settings);
    return settings;
}

// Each table must be a decoding path of its own: then a span takes the options of them all.
void check_mapping(const Config& config) {
    std::vector<const Feature*> tables;
    for (const Feature& feature : config.features) {
        if (feature.kind == Kind::phrase_table) {
            tables.push_back(&feature);
        }
    }
    if (tables.empty()) {
        throw InputError(
            cat(config.settings.ini_path(), ": no PhraseDictionaryMemory in [feature]"));
    }
    const std::span<const Value> steps = config.settings.values("mapping");
    std::string last_path;
    for (const Value& step : steps) {
        std::vector<std::string> words = split_words(step.text);
        if (words.size() == 2) {
            words.insert(words.begin(), "0");
        }
        if (words.size() != 3 || words[1] != "T" || words[0] == last_path) {
            step.refuse(cat("this decoder lacks the mapping ", quote(step.text),
                            "; each path must be one translation step, as in 0 T 0"));
        }
        last_path = words[0];
        tables[step.with(words[2]).integer(0, static_cast<int64_t>(tables.size()) - 1)] = nullptr;
    }
    for (const Feature* unmapped : tables) {
        if (unmapped != nullptr && (!steps.empty() || tables.size() > 1)) {
            unmapped->origin.refuse(cat(unmapped->name, " is not in [mapping]"));
        }
    }
}

void check_input_format(const Config& config) {
    const bool lattices = config.options.input.format == InputOptions::Format::lattice;
    const Feature* input = config.find(Kind::input);
    if (lattices && input == nullptr) {
        throw InputError(cat(config.settings.ini_path(), ": lattices need the [feature] line ",
                             "InputFeature num-features=1 num-input-features=1"));
    }
    for (const Feature& feature : config.features) {
        if (lattices && feature.kind == Kind::syntax) {
            feature.origin.refuse(cat(feature.name, " cannot score lattices: it needs the tree of ",
                                      "one sentence, and a lattice holds many"));
        }
        if (feature.kind == Kind::input && &feature != input) {
            feature.origin.refuse("there can be only one InputFeature");
        }
    }
}

}  // namespace

Config::Config(Settings flags)
    : settings(with_ini(std::move(flags))),
      options(settings),
      features(read_features(settings)),
      sparse_weights(read_weights(settings, features)) {
    check_mapping(*this);
    check_input_format(*this);
    for (Feature& feature : features) {
        feature.offset = dense_count;
        dense_count += feature.count;
        if (feature.tuneable_components.empty()) {
            feature.tuneable_components.assign(feature.count, true);
        }
    }
}

const Feature* Config::find(Kind kind) const {
    for (const Feature& feature : features) {
        if (feature.kind == kind) {
            return &feature;
        }
    }
    return nullptr;
}

std::vector<const Feature*> Config::print_order() const {
    std::vector<const Feature*> order;
    for (const bool has_state : {true, false}) {
        for (const Feature& feature : features) {
            if (feature.has_state() == has_state) {
                order.push_back(&feature);
            }
        }
    }
    return order;
}

}  // namespace decoder
