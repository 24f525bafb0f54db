#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "model/kenlm_automaton.h"
#include "model/system.h"

namespace decoder {

// A language model of either form, for one thread. LanguageModel explains the methods.
class LmView {
public:
    explicit LmView(const StoredLm& stored)
        : own_(stored.own ? &*stored.own : nullptr),
          kenlm_(stored.own ? nullptr : std::make_unique<KenlmAutomaton>(*stored.kenlm)),
          meta_(own_ != nullptr ? own_->meta() : kenlm_->meta()) {}

    const LanguageModel::Meta& meta() const { return meta_; }
    std::optional<PairFilter> pairs() const { return kenlm_ ? kenlm_->pairs() : own_->pairs(); }

    // The word is in NFC, and the spelling is in the bytes that its table has.
    uint32_t word_id(std::string_view word, std::string_view spelling) const {
        return kenlm_ ? kenlm_->word_id(word, spelling) : own_->word_id(hash_text(word));
    }
    LanguageModel::Tail tail(uint32_t state) const {
        return kenlm_ ? kenlm_->tail(state) : own_->tail(state);
    }
    float advance(uint32_t& state, uint32_t word) const {
        return kenlm_ ? kenlm_->advance(state, word) : own_->advance(state, word);
    }
    float ceiling(uint32_t state, uint32_t word) const {
        return kenlm_ ? kenlm_->ceiling(state, word) : own_->ceiling(state, word);
    }
    // Sends for what advance will read, where it does not itself. last_word is that of the state's
    // tail.
    void prefetch(uint32_t state, uint32_t last_word, uint32_t word) const {
        if (!kenlm_) {
            own_->prefetch_arc(last_word, word);
            own_->prefetch_arc(state, word);
        }
    }

    bool is_full() const { return kenlm_ && kenlm_->is_full(); }
    // Afterwards only the start state still means what it meant.
    void forget() const {
        if (kenlm_) {
            kenlm_->forget();
        }
    }

private:
    const LanguageModel* own_;
    std::unique_ptr<KenlmAutomaton> kenlm_;
    LanguageModel::Meta meta_;
};

using LmViews = std::vector<Loaded<LmView>>;

inline LmViews view_language_models(const System& system) {
    LmViews views;
    views.reserve(system.language_models.size());
    for (const auto& [feature, stored] : system.language_models) {
        views.push_back({feature, LmView(stored)});
    }
    return views;
}

}  // namespace decoder
