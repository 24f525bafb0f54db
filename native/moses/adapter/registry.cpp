#include "registry.h"

#include <algorithm>
#include <vector>

#include "feature.h"
#include "messages.h"
#include "moses/StaticData.h"

namespace treeorder {
namespace moses {
namespace {

void install_weights(const Feature& feature) {
    Moses::StaticData& data = Moses::StaticData::InstanceNonConst();
    const std::string& name = feature.GetScoreProducerDescription();
    std::vector<float> weights = data.GetParameter()->GetWeights(name);
    if (weights.empty()) {
        weights = feature.DefaultWeights();
    }
    if (weights.size() != feature.GetNumScoreComponents()) {
        fail(name + " has " + std::to_string(feature.GetNumScoreComponents()) +
             " dense scores, and [weight] gives it " + std::to_string(weights.size()));
    }
    data.SetWeights(&feature, weights);
}

}  // namespace

bool construct(const std::string& type, const std::string& line) {
    try {
        static const std::vector<std::string> types = feature_types();
        if (std::find(types.begin(), types.end(), type) == types.end()) {
            return false;
        }
        // Moses owns and deletes a registered feature.
        auto* feature = new Feature(type, line, describe(line).dense_count);
        Moses::FeatureFunction::Register(feature);
        install_weights(*feature);
        return true;
    } catch (const Error& error) {
        fail(error.what());
    }
}

}  // namespace moses
}  // namespace treeorder
