#include "options/phrase_cache.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "base/limits.h"
#include "base/text.h"
#include "io/unicode.h"
#include "model/table_line.h"

namespace decoder {
namespace {

constexpr size_t capacity = 100000;  // targets and phrases, about 25 MB

TextKey text_key_of(std::string_view text) {
    constexpr uint64_t base = 0x9E3779B97F4A7C15U;
    TextKey key;
    for (std::string_view word = next_word(text); !word.empty(); word = next_word(text)) {
        key = {key.value * base + hash_text(word), key.power * base};
    }
    return key;
}

float oov_score(const Feature& feature, uint32_t word) {
    return feature.counts_oov && word == LanguageModel::unknown_word ? feature.weights[1] : 0;
}

template <class Use>
void for_each_word_id(const LmView& model, const PhraseEntry& entry, const Use& use) {
    const bool is_respelt = entry.spelling.data() != entry.text.data();
    std::string_view text = entry.text;
    std::string_view spelling = entry.spelling;
    for (std::string_view word = next_word(text); !word.empty(); word = next_word(text)) {
        use(model.word_id(word, is_respelt ? next_word(spelling) : word));
    }
}

}  // namespace

bool PhraseCache::is_full() const { return target_count_ + phrases_.size() > capacity; }

void PhraseCache::forget() {
    phrases_.clear();
    unknown_words_.clear();
    forced_.clear();
    target_count_ = 0;
}

const PhraseCache::Lookup& PhraseCache::find(uint64_t source_hash) {
    if (const auto known = phrases_.find(source_hash); known != phrases_.end()) {
        return known->second;
    }
    Lookup lookup;
    for (const Loaded<PhraseTable>& table : system_.phrase_tables) {
        if (const RangeSlot& entries = table.model.find(source_hash); entries.key != 0) {
            lookup.is_prefix = true;
            add_best(table, entries, lookup);
        }
    }
    return lookup.is_prefix ? phrases_[source_hash] = std::move(lookup) : nothing_;
}

// The entries within the table's limit, best first. All of them, as they stand, if it cuts none.
std::vector<uint32_t> PhraseCache::choose(const Loaded<PhraseTable>& table,
                                          const RangeSlot& entries) {
    const size_t limit = table.feature->table_limit;
    if (limit == 0 || limit >= entries.count) {
        std::vector<uint32_t> all(entries.count);
        std::iota(all.begin(), all.end(), entries.first);
        return all;
    }
    if (const auto known = chosen_.find(&entries); known != chosen_.end()) {
        return known->second;
    }
    std::vector<std::pair<float, uint32_t>> costs;
    costs.reserve(entries.count);
    for (uint32_t i = entries.first; i < entries.first + entries.count; ++i) {
        const PhraseEntry entry = table.model.entry(i);
        costs.emplace_back(-fixed_score(entry, table.feature) - lm_estimate(entry), i);
    }
    std::partial_sort(costs.begin(), costs.begin() + limit, costs.end());
    if (chosen_.size() >= capacity) {
        chosen_.clear();
    }
    std::vector<uint32_t>& best = chosen_[&entries];
    for (const auto& [cost, i] : std::span(costs).first(limit)) {
        best.push_back(i);
    }
    return best;
}

void PhraseCache::add_best(const Loaded<PhraseTable>& table, const RangeSlot& entries,
                           Lookup& lookup) {
    const std::vector<uint32_t> best = choose(table, entries);
    lookup.targets.reserve(lookup.targets.size() + best.size());
    for (size_t i = 0; i < best.size() && !system_.reordering_tables.empty(); ++i) {
        const uint64_t target = hash_phrase(table.model.entry(best[i]).text);
        for (const auto& [feature, reordering] : system_.reordering_tables) {
            reordering.prefetch(entries.key, target);
        }
    }
    for (const uint32_t i : best) {
        lookup.targets.push_back(prepare(entries.key, table.model.entry(i), table.feature));
    }
}

const Target& PhraseCache::unknown(const Source::Edge& edge) {
    static constexpr Link copy_link{0, 0};
    const auto [known, fresh] = unknown_words_.try_emplace(edge.spelling + edge.further_factors);
    MadeTarget& made = known->second;
    if (fresh) {
        const bool dropped = system_.config.options.search.drop_unknown &&
                             edge.word.find_first_of("0123456789") == std::string::npos;
        PhraseEntry entry;
        if (!dropped) {
            made.text = edge.word + " ";
            made.spelling = edge.spelling + " ";
            made.further_factors = edge.further_factors;
            entry = {{}, {&copy_link, 1}, made.text, made.spelling, 1};
        }
        made.target = prepare(hash_phrase(edge.word), entry, nullptr);
        made.target.further_factors = made.further_factors;
    }
    return made.target;
}

// As in Moses, it has no links, and the scores of the first table share its probability.
const Target& PhraseCache::forced(const Source& source, const Source::Forced& translation) {
    const Feature* table = system_.phrase_tables[0].feature;
    MadeTarget& made = forced_.emplace_back();
    made.text = to_nfc(translation.text);
    made.spelling = translation.text;
    made.scores.assign(table->count, translation.score / static_cast<float>(table->count));
    uint64_t source_hash = 0;
    for (int at = translation.span.start; at <= translation.span.end; ++at) {
        source_hash = hash_pair(source_hash, hash_text(source.edges_from[at][0].word));
    }
    const auto word_count =
        static_cast<uint32_t>(std::count(made.text.begin(), made.text.end(), ' '));
    made.target =
        prepare(source_hash, {made.scores, {}, made.text, made.spelling, word_count}, table);
    return made.target;
}

float PhraseCache::fixed_score(const PhraseEntry& entry, const Feature* table) const {
    float score = table == nullptr ? system_.unknown_weight * lowest_score : 0;
    for (size_t i = 0; table != nullptr && i < entry.scores.size(); ++i) {
        score += table->weights[i] * entry.scores[i];
    }
    return score + system_.phrase_weight - system_.word_weight * entry.word_count;
}

float PhraseCache::lm_estimate(const PhraseEntry& entry) const {
    std::array<uint32_t, limits::words> words;
    std::array<float, limits::words> scores;
    float score = 0;
    for (const Loaded<LmView>& lm : language_models_) {
        size_t count = 0;
        for_each_word_id(lm.model, entry, [&](uint32_t id) { words[count++] = id; });
        lm.model.score_alone(std::span(words).first(count), scores);
        for (size_t i = 0; i < count; ++i) {
            score += lm.feature->weights[0] * scores[i] + oov_score(*lm.feature, words[i]);
        }
    }
    return score;
}

Target PhraseCache::prepare(uint64_t source_hash, const PhraseEntry& entry, const Feature* table) {
    Target target;
    target.serial = ++target_count_;
    target.entry = entry;
    target.table = table;
    target.fixed = fixed_score(entry, table);
    target.text_key = text_key_of(entry.text);
    add_lm_words(target);
    add_reordering(target, source_hash, hash_phrase(entry.text));
    return target;
}

void PhraseCache::add_lm_words(Target& target) const {
    target.lm_words.reserve(language_models_.size() * target.entry.word_count);
    for (const Loaded<LmView>& lm : language_models_) {
        const size_t first = target.lm_words.size();
        float ceiling = lm.model.meta().slack;  // for </s>
        uint32_t state = 0;
        for_each_word_id(lm.model, target.entry, [&](uint32_t id) {
            ceiling += lm.model.ceiling(state, id);
            const float score = lm.model.advance(state, id);
            target.lm_words.push_back({id, state, score});
            target.fixed += oov_score(*lm.feature, id);
        });
        float rest = 0;
        for (size_t i = target.lm_words.size(); i > first; --i) {
            rest += std::exchange(target.lm_words[i - 1].rest, rest);
        }
        const float weight = lm.feature->weights[0];
        target.lm_estimate += weight * rest;
        target.lm_ceiling += weight < 0 ? std::numeric_limits<float>::infinity() : weight * ceiling;
    }
}

void PhraseCache::add_reordering(Target& target, uint64_t pair_source, uint64_t pair_target) const {
    target.reordering_rows.reserve(system_.reordering_tables.size());
    for (const auto& [feature, table] : system_.reordering_tables) {
        const float* row = table.find(pair_source, pair_target);
        if (row == nullptr && !feature->default_scores.empty()) {
            row = feature->default_scores.data();
        }
        target.reordering_rows.push_back(row);
        const ReorderingType& type = feature->reordering;
        for (const bool is_forward : {false, true}) {
            if (row == nullptr || !(is_forward ? type.forward : type.backward)) {
                continue;
            }
            TurnScores& scores = is_forward ? target.forward : target.backward;
            for (size_t i = 0; i < orientation_count; ++i) {
                const auto [column, slot] = type.cell(is_forward, static_cast<Orientation>(i));
                (type.hierarchical ? scores.block : scores.phrase)[i] +=
                    feature->weights[slot] * row[column];
            }
        }
    }
    target.forward_key =
        hash_text({reinterpret_cast<const char*>(&target.forward), sizeof target.forward});
}

}  // namespace decoder
