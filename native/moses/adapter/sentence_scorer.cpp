#include "sentence_scorer.h"

#include <algorithm>
#include <map>
#include <ostream>
#include <utility>

#include "messages.h"
#include "moses/AlignmentInfo.h"
#include "source.h"

namespace treeorder {
namespace moses {
namespace {

constexpr size_t bits_per_word = 64;

// Moses keeps a sentence on one thread from start to end.
thread_local SentenceScorer* current_scorer = nullptr;

}  // namespace

void SentenceScorer::begin(FeatureGroup& group, const Moses::InputType& input) {
    end();
    try {
        current_scorer = new SentenceScorer(group, input);
    } catch (const Error& error) {
        fail(error.what());
    }
}

void SentenceScorer::end() {
    delete current_scorer;
    current_scorer = nullptr;
}

SentenceScorer* SentenceScorer::current() { return current_scorer; }

SentenceScorer::SentenceScorer(FeatureGroup& group, const Moses::InputType& input)
    : group_(group),
      sentence_(group.model(), surface_words(input), input.GetTranslationId(), inline_tree(input)),
      phrases_(input.GetSize()),
      scratch_(sentence_.info().coverage_words +
               (sentence_.info().state_size + sizeof(uint64_t) - 1) / sizeof(uint64_t)) {
    start_ = intern(scratch_);
    if (sentence_.info().skipped != 0) {
        group.count_skipped_sentence();
    }
}

const Progress* SentenceScorer::score(const Progress& before, const Moses::Hypothesis& hypothesis,
                                      Moses::ScoreComponentCollection& scores) {
    const treeorder_phrase phrase = phrase_of(hypothesis);
    const LatestStep& taken = step(before, phrase, hypothesis.GetCurrSourceWordsRange());
    const std::vector<size_t>& indices = group_.dense_indices();
    for (size_t slot = 0; slot < indices.size(); ++slot) {
        scores.PlusEquals(indices[slot], taken.scores[slot]);
    }
    if (group_.naming() == Naming::per_hypothesis) {
        add_named(before, phrase, scores);
    }
    return taken.after;
}

void SentenceScorer::print_sparse(const std::vector<const Moses::Hypothesis*>& path,
                                  std::ostream& out) {
    if (group_.naming() != Naming::on_output) {
        return;
    }
    std::map<uint32_t, std::pair<const char*, float>> sums;
    const Progress* progress = start_;
    // The path ends with the empty hypothesis, which has no phrase.
    for (auto edge = path.rbegin() + 1; edge != path.rend(); ++edge) {
        const treeorder_phrase phrase = phrase_of(**edge);
        for (const auto& fired :
             sentence_.name_sparse(progress->coverage, progress->state, phrase)) {
            auto& sum = sums[fired.id];
            sum = {fired.name, sum.second + fired.value};
        }
        progress = step(*progress, phrase, (*edge)->GetCurrSourceWordsRange()).after;
    }
    for (const auto& sum : sums) {
        out << ' ' << sum.second.first << "= " << sum.second.second;
    }
}

treeorder_phrase SentenceScorer::phrase_of(const Moses::Hypothesis& hypothesis) {
    const Moses::Range& span = hypothesis.GetCurrSourceWordsRange();
    const Moses::AlignmentInfo& alignment = hypothesis.GetCurrTargetPhrase().GetAlignTerm();
    auto& by_length = phrases_[span.GetStartPos()];
    const size_t extent = span.GetEndPos() - span.GetStartPos();
    if (extent >= by_length.size()) {
        by_length.resize(extent + 1);
    }
    std::vector<AlignedPhrase>& known = by_length[extent];
    for (const AlignedPhrase& entry : known) {
        if (entry.alignment == &alignment) {
            return entry.phrase;
        }
    }
    known.push_back({&alignment, add_phrase(span, alignment)});
    return known.back().phrase;
}

treeorder_phrase SentenceScorer::add_phrase(const Moses::Range& span,
                                            const Moses::AlignmentInfo& alignment) {
    std::vector<treeorder_link> links;
    links.reserve(alignment.GetSize());
    for (const auto& link : alignment) {
        links.push_back({static_cast<uint32_t>(link.first), static_cast<uint32_t>(link.second)});
    }
    if (links.empty() && span.GetNumWordsCovered() > 1) {
        group_.warn_of_missing_alignments();
    }
    const treeorder_phrase phrase =
        sentence_.add_phrase(span.GetStartPos(), span.GetEndPos(), links.data(), links.size());
    if (static_cast<size_t>(phrase) == latest_.size()) {
        latest_.push_back({nullptr, nullptr, std::vector<float>(sentence_.info().score_count)});
    }
    return phrase;
}

const SentenceScorer::LatestStep& SentenceScorer::step(const Progress& before,
                                                       treeorder_phrase phrase,
                                                       const Moses::Range& span) {
    LatestStep& latest = latest_[phrase];
    if (latest.before != &before) {
        const size_t coverage_words = sentence_.info().coverage_words;
        sentence_.extend(before.coverage, before.state, phrase, scratch_.data() + coverage_words,
                         latest.scores.data());
        std::copy_n(before.coverage, coverage_words, scratch_.begin());
        for (size_t word = span.GetStartPos(); word <= span.GetEndPos(); ++word) {
            scratch_[word / bits_per_word] |= uint64_t{1} << word % bits_per_word;
        }
        latest.before = &before;
        latest.after = intern(scratch_);
    }
    return latest;
}

const Progress* SentenceScorer::intern(const Words& words) {
    auto entry = reached_.find(words);
    if (entry == reached_.end()) {
        entry = reached_.emplace(words, Progress{}).first;
        const uint64_t* kept = entry->first.data();
        entry->second = {kept, kept + sentence_.info().coverage_words, reached_.size()};
    }
    return &entry->second;
}

void SentenceScorer::add_named(const Progress& before, treeorder_phrase phrase,
                               Moses::ScoreComponentCollection& scores) {
    for (const auto& fired : sentence_.name_sparse(before.coverage, before.state, phrase)) {
        auto name = names_.find(fired.id);
        if (name == names_.end()) {
            name = names_.emplace(fired.id, Moses::FName(fired.name)).first;
        }
        scores.SparsePlusEquals(name->second, fired.value);
        // Moses now weighs this value itself, so it leaves the folded score.
        scores.PlusEquals(group_.dense_indices()[TREEORDER_SCORE_SPARSE],
                          -fired.value * fired.weight);
    }
}

}  // namespace moses
}  // namespace treeorder
