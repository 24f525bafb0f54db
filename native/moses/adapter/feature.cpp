#include "feature.h"

#include <utility>

#include "messages.h"
#include "moses/TranslationTask.h"
#include "sentence_scorer.h"

namespace treeorder {
namespace moses {
namespace {

Moses::FFState* no_state() {
#ifdef MOSES_TAKES_NULL_STATES
    return nullptr;
#else
    return new Moses::DummyState;
#endif
}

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
    if (key == "tuneable" || key == "tuneable-components" || key == "verbosity" ||
        key == "filterable") {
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
    return leads_ ? SentenceScorer::current()->empty_state() : no_state();
}

Moses::FFState* Feature::EvaluateWhenApplied(const Moses::Hypothesis& hypothesis,
                                             const Moses::FFState* /*previous*/,
                                             Moses::ScoreComponentCollection* scores) const {
    try {
        return leads_ ? SentenceScorer::current()->score(hypothesis, *scores) : no_state();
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
