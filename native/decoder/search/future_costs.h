#pragma once

#include <vector>

#include "search/task.h"

namespace decoder {

// What translating each stretch of an input will score, by its options alone.
class FutureCosts {
public:
    // Moses' estimate leaves reordering out. That will do under a distortion limit. Without one,
    // hypotheses that scatter gaps would seem as good as those that need no jump to finish.
    void estimate(const Task& task, bool counts_reordering);

    // For positions start to limit - 1: 0 for none, impossible without a path.
    float of(int start, int limit) const { return costs_[start * stride_ + limit]; }

private:
    void charge_jumps(float jump);

    std::vector<float> costs_;
    int stride_ = 0;
};

}  // namespace decoder
