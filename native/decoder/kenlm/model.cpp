#include "kenlm/model.h"

#include <algorithm>

#include "base/key_filter.h"
#include "base/text.h"

namespace decoder::kenlm {
namespace {

std::variant<HashedGrams, PackedGrams> read_grams(const Header& header, Parts& parts) {
    if (header.is_trie) {
        return PackedGrams(header, parts);
    }
    return HashedGrams(header, parts);
}

class PairSummary final : public PairSink {
public:
    explicit PairSummary(uint64_t count) : filter(KeyFilter::words_for(count)) {}

    void add(uint64_t hash, float backoff) override {
        KeyFilter::add(filter, hash);
        add_backoff(backoff);
    }
    void add_backoff(float backoff) {
        if (backoff > highest_backoff) {
            highest_backoff = std::min(backoff, limits::largest_log10);
        }
    }

    std::vector<uint64_t> filter;
    float highest_backoff = 0;
};

}  // namespace

std::shared_ptr<const Model> Model::open(const std::string& path, bool verify) {
    MappedFile file = map_file(path);
    Parts parts(path, file.bytes);
    try {
        const Header header = read_header(parts);
        const std::shared_ptr<Model> model(new Model(std::move(file), header, parts));
        if (header.has_word_text) {
            model->check_word_text(parts.rest(), verify);
        } else if (!parts.rest().empty()) {
            throw Damage{"it is longer than its header says"};
        }
        if (verify) {
            model->with_grams([](const auto& grams) { grams.verify(); });
        }
        model->summarize_pairs(header.counts[1]);
        return model;
    } catch (const Damage& damage) {
        throw InputError(cat(path, ": the KenLM file is damaged: ", damage.cause));
    }
}

Model::Model(MappedFile file, const Header& header, Parts& parts)
    : file_(std::move(file)), order_(header.counts.size()), grams_(read_grams(header, parts)) {}

uint32_t Model::word_count() const {
    return with_grams([](const auto& grams) { return grams.word_count(); });
}

uint32_t Model::word_id(std::string_view word) const {
    return with_grams([hash = hash_word(word)](const auto& grams) { return grams.word_id(hash); });
}

// The words stand in the order of their ids, each with a NUL after it. Decoding needs none of them.
void Model::check_word_text(std::string_view text, bool verify) const {
    constexpr std::string_view end_of_word("\0", 1);
    constexpr std::string_view first_word = "<unk>";
    if (text.size() > first_word.size() && !text.starts_with(first_word)) {
        throw Damage{"its parts have other sizes than its header says"};
    }
    const auto words = static_cast<size_t>(std::count(text.begin(), text.end(), '\0'));
    if (words != word_count() || !text.ends_with(end_of_word)) {
        throw Damage{words < word_count() ? "it is cut short"
                                          : "it is longer than its header says"};
    }
    for (uint32_t id = 0; verify && id < word_count(); ++id) {
        const std::string_view word = next_field(text, end_of_word);
        // A word that the ARPA file has twice is found under one of its ids.
        if (id > 0 && word_id(word) == 0) {
            throw Damage{cat("its vocabulary has lost word ", id)};
        }
    }
}

void Model::summarize_pairs(uint64_t pair_count) {
    PairSummary summary(pair_count);
    with_grams([&](const auto& grams) {
        grams.list_pairs(summary);
        for (uint32_t word = 0; word < grams.word_count(); ++word) {
            summary.add_backoff(grams.backoff(word));
        }
    });
    pair_filter_ = std::move(summary.filter);
    highest_backoff_ = summary.highest_backoff;
}

}  // namespace decoder::kenlm
