#pragma once

#include <string>

#include "config/settings.h"

namespace decoder {

struct Verdict {
    std::string rows;  // those of a Survey
    bool would_run;
};

// Carries out -check: reads what a run with these flags would read, and lists every problem.
Verdict check(Settings flags);

}  // namespace decoder
