#pragma once

#include <functional>

namespace decoder {

// Runs work on count threads at once, this one among them, and waits for all. Work must not
// throw, and must get done by any number of threads: the system may grant fewer.
void run_threads(size_t count, const std::function<void()>& work);

}  // namespace decoder
