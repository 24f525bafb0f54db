#include "feature.h"

#include <boost/pool/pool.hpp>
#include <new>
#include <utility>

#include "messages.h"
#include "moses/FF/FFState.h"
#include "moses/TranslationTask.h"
#include "sentence_scorer.h"

namespace treeorder {
namespace moses {
namespace {

// Moses wants a fresh state from every feature for every hypothesis, and deletes it on the same
// thread. A pool makes that nearly free.
class State final : public Moses::FFState {
public:
    explicit State(const Progress* reached) : progress(reached) {}

    size_t hash() const override { return progress == nullptr ? 0 : progress->serial; }
    bool operator==(const Moses::FFState& other) const override {
        return progress == static_cast<const State&>(other).progress;
    }

    static void* operator new(size_t /*size*/) {
        void* memory = pool().malloc();
        return memory != nullptr ? memory : throw std::bad_alloc();
    }
    static void operator delete(void* memory) { pool().free(memory); }

    const Progress* progress;  // null for a feature that does not lead

private:
    static boost::pool<>& pool() {
        static thread_local boost::pool<> states(sizeof(State));
        return states;
    }
};

}  // namespace

Feature::Feature(std::string type, const std::string& line, size_t dense_count)
    : StatefulFeatureFunction(dense_count, line),
      type_(std::move(type)),
      group_(FeatureGroup::shared()),
      leads_(group_->empty()) {
    group_->add(*this);
    ReadParameters();
}

std::string Feature::library_line() const {
    std::map<std::string, std::string> settings = settings_;
    settings["name"] = GetScoreProducerDescription();
    if (!IsTuneable()) {
        settings["named"] = "false";
    }
    std::string line = type_;
    for (const auto& setting : settings) {
        line += " " + setting.first + "=" + setting.second;
    }
    return line;
}

void Feature::SetParameter(const std::string& key, const std::string& value) {
    if (key == "tuneable" || key == "tuneable-components" || key == "verbosity") {
        StatefulFeatureFunction::SetParameter(key, value);
    } else {
        settings_[key] = value;
    }
}

void Feature::Load(const Moses::AllOptions::ptr& options) {
    m_options = options;
    if (leads_) {
        group_->load(*options);
    }
}

void Feature::InitializeForInput(const Moses::ttasksptr& task) {
    if (leads_) {
        SentenceScorer::begin(*group_, *task->GetSource());
    }
}

void Feature::CleanUpAfterSentenceProcessing(const Moses::ttasksptr& /*task*/) {
    if (leads_) {
        SentenceScorer::end();
    }
}

const Moses::FFState* Feature::EmptyHypothesisState(const Moses::InputType& /*input*/) const {
    return new State(leads_ ? SentenceScorer::current()->start() : nullptr);
}

Moses::FFState* Feature::EvaluateWhenApplied(const Moses::Hypothesis& hypothesis,
                                             const Moses::FFState* previous,
                                             Moses::ScoreComponentCollection* scores) const {
    if (!leads_) {
        return new State(nullptr);
    }
    const Progress& before = *static_cast<const State*>(previous)->progress;
    try {
        return new State(SentenceScorer::current()->score(before, hypothesis, *scores));
    } catch (const Error& error) {
        fail(error.what());
    }
}

Moses::FFState* Feature::EvaluateWhenApplied(const Moses::ChartHypothesis& /*hypothesis*/,
                                             int /*feature*/,
                                             Moses::ScoreComponentCollection* /*scores*/) const {
    fail(type_ + " cannot score a chart hypothesis");
}

}  // namespace moses
}  // namespace treeorder
