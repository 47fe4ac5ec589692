#pragma once

#include <cstddef>
#include <optional>
#include <tuple>

#include "chips/catalog.hpp"

namespace aipled {

/// Neighbouring cells of an image.
struct Run {
    std::size_t first = 0;
    std::size_t count = 0;

    std::size_t end() const { return first + count; }
};

/// The cells among an image's first `size` that have to be written, which is all of them if nothing
/// is known to be `held`.
class Changes {
public:
    Changes(const std::optional<Image>& held, const Image& wanted, std::size_t size) {
        for (std::size_t cell = 0; cell < size; ++cell) {
            if (held && (*held)[cell] == wanted[cell]) {
                continue;
            }
            if (count_ == 0 || runs_[count_ - 1].end() != cell) {
                runs_[count_++].first = cell;
            }
            ++runs_[count_ - 1].count;
        }
    }

    std::span<const Run> runs() const { return std::span(runs_).first(count_); }
    /// From the first change to the last; empty if there is none.
    Run extent() const { return count_ == 0 ? Run{} : joined(0, count_); }

    /// Calls `write` for the cheapest set of runs that covers the changes, where a run of n cells
    /// takes `cost(n)` clocks. Among equals it picks the fewer runs.
    template <typename Cost, typename Write>
    void write_cheapest(Cost cost, Write write) const {
        // For the changes from each run on: their least cost, and where their first write ends.
        std::array<std::size_t, most_runs + 1> least{};
        std::array<std::size_t, most_runs> until{};
        for (std::size_t from = count_; from-- > 0;) {
            for (std::size_t to = count_; to > from; --to) {
                const std::size_t total = cost(joined(from, to).count) + least[to];
                if (to == count_ || total < least[from]) {
                    least[from] = total;
                    until[from] = to;
                }
            }
        }
        for (std::size_t from = 0; from < count_; from = until[from]) {
            write(joined(from, until[from]));
        }
    }

private:
    static constexpr std::size_t most_runs = std::tuple_size_v<Image> / 2;

    Run joined(std::size_t from, std::size_t to) const {
        return {runs_[from].first, runs_[to - 1].end() - runs_[from].first};
    }

    std::array<Run, most_runs> runs_;
    std::size_t count_ = 0;
};

}  // namespace aipled
