#pragma once

#include <memory>
#include <vector>

#include "config/config.h"
#include "model/language_model.h"
#include "model/phrase_table.h"
#include "model/reordering_table.h"

namespace treeorder {
class Model;
}

namespace decoder {

template <class Model>
struct Loaded {
    const Feature* feature;
    Model model;
};

// The models of a configuration. Immutable, so all threads share it.
struct System {
    // With with_syntax off, the files of libtreeorder's features are left unread.
    System(const Config& configuration, bool with_syntax);
    ~System();

    const Config& config;
    std::vector<Loaded<PhraseTable>> phrase_tables;
    std::vector<Loaded<ReorderingTable>> reordering_tables;
    std::vector<Loaded<LanguageModel>> language_models;

    std::vector<const Feature*> syntax_features;
    std::unique_ptr<treeorder::Model> syntax;  // null without such features
    std::vector<float> syntax_weights;         // one for each score of a step

    // Summed over the features of a kind, so 0 without any.
    float distortion_weight = 0;
    float word_weight = 0;
    float phrase_weight = 0;
    float unknown_weight = 0;
};

}  // namespace decoder
