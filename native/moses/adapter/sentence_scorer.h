#ifndef TREEORDER_MOSES_SENTENCE_SCORER_H
#define TREEORDER_MOSES_SENTENCE_SCORER_H

#include <boost/functional/hash.hpp>
#include <cstdint>
#include <iosfwd>
#include <unordered_map>
#include <vector>

#include "feature_group.h"
#include "moses/Hypothesis.h"
#include "treeorder.hpp"

namespace treeorder {
namespace moses {

// A coverage with the library's state. Equal ones are one object, so their addresses compare.
struct Progress {
    const uint64_t* coverage;
    const void* state;
    size_t serial;  // hashed in place of the address, which would differ from run to run
};

// The library's sentence for the input that this thread is decoding.
class SentenceScorer {
public:
    static void begin(FeatureGroup& group, const Moses::InputType& input);
    static void end();
    static SentenceScorer* current();  // null between sentences

    const Progress* start() const { return start_; }

    // Adds the scores of the hypothesis' last phrase, and returns where that phrase leads.
    const Progress* score(const Progress& before, const Moses::Hypothesis& hypothesis,
                          Moses::ScoreComponentCollection& scores);

    // Prints " name= value" for the sparse features of a path, whose hypotheses come last first.
    void print_sparse(const std::vector<const Moses::Hypothesis*>& path, std::ostream& out);

private:
    using Words = std::vector<uint64_t>;

    struct AlignedPhrase {
        const Moses::AlignmentInfo* alignment;  // Moses keeps one object for each alignment
        treeorder_phrase phrase;
    };

    // Moses tries all options of a span on one hypothesis in a row, and most share their word
    // order. So a phrase's latest step is usually the one that is asked for next.
    struct LatestStep {
        const Progress* before;
        const Progress* after;
        std::vector<float> scores;
    };

    SentenceScorer(FeatureGroup& group, const Moses::InputType& input);

    treeorder_phrase phrase_of(const Moses::Hypothesis& hypothesis);
    treeorder_phrase add_phrase(const Moses::Range& span, const Moses::AlignmentInfo& alignment);
    const LatestStep& step(const Progress& before, treeorder_phrase phrase,
                           const Moses::Range& span);
    const Progress* intern(const Words& words);
    void add_named(const Progress& before, treeorder_phrase phrase,
                   Moses::ScoreComponentCollection& scores);

    FeatureGroup& group_;
    Sentence sentence_;
    std::vector<std::vector<std::vector<AlignedPhrase>>> phrases_;  // by start, then by length
    std::vector<LatestStep> latest_;                                // by phrase
    std::unordered_map<Words, Progress, boost::hash<Words>> reached_;
    Words scratch_;  // a coverage, then a state
    const Progress* start_;
    std::unordered_map<uint32_t, Moses::FName> names_;  // by the library's id
};

}  // namespace moses
}  // namespace treeorder

#endif
