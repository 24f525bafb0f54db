#include "model/system.h"

#include <atomic>
#include <exception>
#include <optional>

#include "base/threads.h"
#include "io/paths.h"
#include "model/table_line.h"
#include "treeorder.hpp"

namespace decoder {
namespace {

using Kind = Feature::Kind;

Image load_image(const Feature& feature, bool verify_checksum) {
    const auto load = [&](ImageKind kind, Image (*read_text)(const std::string&)) {
        return Image::is_binary(feature.path) ? Image::map(kind, feature.path, verify_checksum)
                                              : read_text(feature.path);
    };
    if (feature.kind == Kind::phrase_table) {
        return load(ImageKind::phrase_table, PhraseTable::read_text);
    }
    if (feature.kind == Kind::reordering) {
        return load(ImageKind::reordering_table, ReorderingTable::read_text);
    }
    return load(ImageKind::language_model, LanguageModel::read_text);
}

void check_score_count(const Feature& feature, size_t wanted, size_t found) {
    if (found != wanted) {
        feature.origin.refuse(cat(feature.name, " expects ", counted(wanted, "score"),
                                  ", but the lines of ", feature.path, " have ", found));
    }
}

void add_model(System& system, const Feature& feature, Image image) {
    if (feature.kind == Kind::phrase_table) {
        PhraseTable table(std::move(image));
        check_score_count(feature, feature.count, table.score_count());
        system.phrase_tables.push_back({&feature, std::move(table)});
    } else if (feature.kind == Kind::reordering) {
        ReorderingTable table(std::move(image));
        check_score_count(feature, feature.reordering.column_count(), table.score_count());
        if (table.has_targets() != feature.reordering.has_targets) {
            feature.origin.refuse(cat(feature.name, " needs ", table.has_targets() ? "fe" : "f",
                                      " in its type to read ", feature.path));
        }
        system.reordering_tables.push_back({&feature, std::move(table)});
    } else {
        // Moses floors the scores of SRILM, and not those of KenLM.
        LanguageModel model(std::move(image),
                            feature.type == "SRILM" ? lowest_score : LanguageModel::no_floor);
        if (feature.order != 0 && feature.order < model.meta().order) {
            feature.origin.refuse(cat("this decoder cannot cut ", feature.path, " from order ",
                                      model.meta().order, " to order ", feature.order));
        }
        system.language_models.push_back({&feature, std::move(model)});
    }
}

void gather_weights(System& system) {
    system.syntax_weights.assign(TREEORDER_SCORE_DENSE, 1);
    for (const Feature& feature : system.config.features) {
        const auto weight_of = [&](Kind kind) {
            return feature.kind == kind ? feature.weights[0] : 0;
        };
        system.distortion_weight += weight_of(Kind::distortion);
        system.word_weight += weight_of(Kind::word_penalty);
        system.phrase_weight += weight_of(Kind::phrase_penalty);
        system.unknown_weight += weight_of(Kind::unknown_penalty);
        if (feature.kind == Kind::syntax) {
            system.syntax_features.push_back(&feature);
            system.syntax_weights.insert(system.syntax_weights.end(), feature.weights.begin(),
                                         feature.weights.end());
        }
    }
}

void open_syntax(System& system) {
    std::vector<std::string> lines;
    for (const Feature* feature : system.syntax_features) {
        lines.push_back(feature->line(true));
    }
    system.syntax = std::make_unique<treeorder::Model>(
        lines, system.config.sparse_weights, folder_of(system.config.settings.ini_path()));
}

void warn_of_missing_alignments(const System& system) {
    const OutputOptions& output = system.config.options.output;
    const bool printed =
        output.alignment || output.nbest_alignment || !output.alignment_path.empty();
    for (const auto& [feature, table] : system.phrase_tables) {
        if (!table.has_alignments() && (system.syntax || printed)) {
            warn(cat(feature->path, " has no word alignments, so the words of a phrase count as ",
                     "unlinked and in source order"));
        }
    }
}

}  // namespace

System::System(const Config& configuration, bool with_syntax) : config(configuration) {
    gather_weights(*this);
    const std::vector<Feature>& features = config.features;
    std::vector<std::optional<Image>> images(features.size());
    std::vector<std::exception_ptr> failures(features.size());
    std::atomic<size_t> remaining = features.size();
    // From the end, where the slowest files tend to stand.
    run_threads(std::min(config.options.threads, features.size()), [&] {
        for (size_t i = --remaining; i < features.size(); i = --remaining) {
            try {
                if (!features[i].path.empty()) {
                    images[i] = load_image(features[i], config.options.verify_checksums);
                } else if (with_syntax && &features[i] == config.find(Kind::syntax)) {
                    open_syntax(*this);
                }
            } catch (...) {
                failures[i] = std::current_exception();
            }
        }
    });
    for (size_t i = 0; i < features.size(); ++i) {
        if (failures[i]) {
            std::rethrow_exception(failures[i]);
        }
        if (std::optional<Image>& image = images[i]) {
            add_model(*this, features[i], std::move(*image));
        }
    }
    warn_of_missing_alignments(*this);
}

System::~System() = default;

}  // namespace decoder
