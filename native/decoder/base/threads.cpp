#include "base/threads.h"

#include <system_error>
#include <thread>
#include <vector>

#include "base/error.h"

namespace decoder {

void run_threads(size_t count, const std::function<void()>& work) {
    std::vector<std::thread> others;
    others.reserve(count);
    try {
        while (others.size() + 1 < count) {
            others.emplace_back(work);
        }
    } catch (const std::system_error&) {
        warn(cat("only ", others.size() + 1, " of ", count, " threads could be started"));
    }
    work();
    for (std::thread& thread : others) {
        thread.join();
    }
}

}  // namespace decoder
