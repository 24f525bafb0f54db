#include "config/feature.h"

#include <algorithm>
#include <map>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "io/paths.h"
#include "model/table_line.h"
#include "treeorder.hpp"

namespace decoder {
namespace {

using Kind = Feature::Kind;
using Keys = decltype(Feature::keys);

Keys parse_keys(const Value& line) {
    Keys keys;
    std::string_view rest = line.text;
    next_word(rest);
    for (std::string_view word = next_word(rest); !word.empty(); word = next_word(rest)) {
        if (word.find('=') == std::string_view::npos) {
            line.refuse(cat("expected key=value, found ", quote(word)));
        }
        const std::string_view key = next_field(word, "=");
        if (std::any_of(keys.begin(), keys.end(),
                        [&](const auto& old) { return old.first == key; })) {
            line.refuse(cat("the key ", quote(key), " is given twice"));
        }
        keys.emplace_back(key, word);
    }
    return keys;
}

// Takes a feature's keys one by one, so that one nobody asked for can be refused.
class FeatureReader {
public:
    FeatureReader(Feature& feature, std::string folder)
        : feature_(feature),
          unread_(feature.keys.begin(), feature.keys.end()),
          folder_(std::move(folder)) {}

    void read() {
        const std::optional<Value> count = take("num-features");
        const size_t stated = count ? count->integer(0, limits::scores) : 0;
        read_type(stated);
        if (count && stated != feature_.count) {
            refuse(cat("has ", counted(feature_.count, "score"), ", but num-features is ", stated));
        }
        read_tuneable();
        take("verbosity");
        if (feature_.kind != Kind::syntax && !unread_.empty()) {
            refuse(
                cat("has the key ", quote(unread_.begin()->first), ", which this decoder lacks"));
        }
    }

private:
    void read_type(size_t stated) {
        const std::string& type = feature_.type;
        if (type == "Distortion") {
            feature_.kind = Kind::distortion;
        } else if (type == "WordPenalty") {
            feature_.kind = Kind::word_penalty;
        } else if (type == "PhrasePenalty") {
            feature_.kind = Kind::phrase_penalty;
        } else if (type == "UnknownWordPenalty") {
            feature_.kind = Kind::unknown_penalty;
        } else if (type == "PhraseDictionaryMemory") {
            read_phrase_table(stated);
        } else if (type == "LexicalReordering") {
            read_reordering();
        } else if (type == "KENLM" || type == "SRILM") {
            read_language_model();
        } else if (type == "InputFeature") {
            read_input(stated);
        } else {
            read_syntax();
        }
    }

    void read_phrase_table(size_t stated) {
        feature_.kind = Kind::phrase_table;
        feature_.count = stated;  // if 0, the weights decide
        feature_.table_limit = integer("table-limit", 20, INT32_MAX);
        take("cache-size");
        read_path();
    }

    void read_reordering() {
        feature_.kind = Kind::reordering;
        feature_.reordering = ReorderingType::parse(require("type"));
        feature_.count = feature_.reordering.value_count();
        if (const std::optional<Value> scores = take("default-scores")) {
            for (const std::string& score : split(scores->text, ",")) {
                feature_.default_scores.push_back(floored_log(scores->with(score).number()));
            }
            if (feature_.default_scores.size() != feature_.reordering.column_count()) {
                refuse(cat("needs ", feature_.reordering.column_count(), " default-scores, not ",
                           feature_.default_scores.size()));
            }
        }
        read_path();
    }

    void read_language_model() {
        feature_.kind = Kind::language_model;
        const std::optional<Value> oov = take("oov-feature");
        feature_.counts_oov = oov && oov->boolean();
        feature_.count = feature_.counts_oov ? 2 : 1;
        const size_t order = integer("order", 0, INT32_MAX);
        feature_.order = feature_.type == "SRILM" ? order : 0;
        take("lazyken");
        take("load");
        read_path();
    }

    void read_input(size_t stated) {
        feature_.kind = Kind::input;
        const size_t words = integer("real-word-count", 0, 1);
        feature_.edge_scores =
            integer("num-input-features", stated > 0 ? stated - words : 1, limits::scores);
        feature_.count = feature_.edge_scores + words;
    }

    void read_syntax() {
        const std::string& type = feature_.type;
        const std::vector<std::string> types = treeorder::feature_types();
        if (std::find(types.begin(), types.end(), type) == types.end()) {
            const bool table = type.starts_with("PhraseDictionary") || type == "ProbingPT";
            feature_.origin.refuse(cat("this decoder lacks the feature ", quote(type),
                                       table ? "; PhraseDictionaryMemory reads the text table"
                                       : type.ends_with("LM") ? "; KENLM reads an ARPA file"
                                                              : ""));
        }
        try {
            const treeorder_feature_info info = treeorder::describe(feature_.line(true));
            feature_.count = info.dense_count;
            feature_.names_sparse = info.has_sparse != 0 && info.names_sparse != 0;
        } catch (const treeorder::Error& error) {
            feature_.origin.refuse(error.what());
        }
    }

    void read_path() {
        feature_.path = resolve_path(require("path").text, folder_);
        for (const char* key : {"factor", "input-factor", "output-factor"}) {
            if (const std::optional<Value> factor = take(key); factor && factor->text != "0") {
                refuse(cat("has ", key, "=", factor->text,
                           ", but this decoder lacks factored models"));
            }
        }
    }

    void read_tuneable() {
        const std::optional<Value> tuneable = take("tuneable");
        feature_.tuneable = tuneable ? tuneable->boolean() : feature_.kind != Kind::unknown_penalty;
        if (const std::optional<Value> components = take("tuneable-components")) {
            feature_.tuneable_components.assign(feature_.count, false);
            for (const std::string& index : split(components->text, ",")) {
                const auto last = static_cast<int64_t>(feature_.count) - 1;
                feature_.tuneable_components[components->with(index).integer(0, last)] = true;
            }
        }
    }

    std::optional<Value> take(const std::string& key) {
        const auto node = unread_.extract(key);
        return node ? std::optional(feature_.origin.with(node.mapped())) : std::nullopt;
    }

    Value require(const std::string& key) {
        const std::optional<Value> value = take(key);
        if (!value || value->text.empty()) {
            refuse(cat("needs ", key, "="));
        }
        return *value;
    }

    size_t integer(const std::string& key, size_t otherwise, int64_t most) {
        const std::optional<Value> value = take(key);
        return value ? value->integer(0, most) : otherwise;
    }

    [[noreturn]] void refuse(std::string_view cause) const {
        feature_.origin.refuse(cat(feature_.name, " ", cause));
    }

    Feature& feature_;
    std::map<std::string, std::string> unread_;
    std::string folder_;
};

void set_key(Feature& feature, const Keys::value_type& key) {
    if (key.first == "name") {
        feature.name = treeorder::normalize(key.second);
        return;
    }
    std::erase_if(feature.keys, [&](const auto& old) { return old.first == key.first; });
    feature.keys.push_back(key);
}

Feature* find_feature(std::vector<Feature>& features, std::string_view name) {
    const auto found = std::find_if(features.begin(), features.end(),
                                    [&](const Feature& feature) { return feature.name == name; });
    return found != features.end() ? &*found : nullptr;
}

}  // namespace

std::string Feature::line(bool for_library) const {
    std::string text = cat(type, " name=", name);
    for (const auto& [key, value] : keys) {
        const bool hosts =
            key.starts_with("tuneable") || key == "num-features" || key == "verbosity";
        if (!for_library || !hosts) {
            text += cat(" ", key, "=", value);
        }
    }
    return text;
}

std::vector<Feature> read_features(const Settings& settings) {
    std::vector<Feature> features;
    std::map<std::string, size_t> unnamed;
    for (const char* section : {"feature", "feature-add"}) {
        for (const Value& line : settings.values(section)) {
            Feature feature;
            feature.origin = line;
            std::string_view words = line.text;
            feature.type = next_word(words);
            for (const auto& key : parse_keys(line)) {
                set_key(feature, key);
            }
            if (feature.name.empty()) {
                feature.name = cat(feature.type, unnamed[feature.type]++);
            }
            if (const Feature* twin = find_feature(features, feature.name)) {
                line.refuse(cat("the name ", feature.name, " is taken at ", twin->origin.place));
            }
            features.push_back(std::move(feature));
        }
    }
    for (const Value& line : settings.values("feature-overwrite")) {
        std::string_view words = line.text;
        const std::string_view name = next_word(words);
        Feature* feature = find_feature(features, name);
        if (feature == nullptr) {
            line.refuse(cat("no feature is named ", quote(name)));
        }
        for (const auto& key : parse_keys(line)) {
            set_key(*feature, key);
        }
    }
    for (Feature& feature : features) {
        FeatureReader(feature, folder_of(settings.ini_path())).read();
    }
    return features;
}

}  // namespace decoder
