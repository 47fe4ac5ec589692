#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "content/request.hpp"
#include "system/moment.hpp"

namespace aipled {

class Fonts;
struct Composition;
struct Layer;

inline constexpr std::size_t max_layers = 64;
/// Of those, with the option `once`. A flood of them leaves room for other layers.
inline constexpr std::size_t max_messages = 32;
/// For the texts and frames of one display's layers together.
inline constexpr std::size_t max_content_bytes = 8 * 1024 * 1024;

struct LayerChange {
    enum class Type { shown, finished, expired, removed };

    std::string layer;
    Type type = Type::shown;
    /// Empty on a restored layer.
    std::string owner;
    bool is_timer = false;

    bool operator==(const LayerChange&) const = default;
};

enum class TimerAction { pause, resume, toggle, add };

struct Rendering {
    Picture picture;
    /// When to render again, on the steady clock; nothing while the picture is still.
    std::optional<Nanos> next_change;
};

struct LayerInfo {
    std::string name;
    /// "text", "number", "clock", "timer", "bar", "frame", "animation" or "indicator".
    std::string content;
    std::int32_t priority = 0;
    unsigned x = 0, y = 0, width = 0, height = 0;
    std::optional<Nanos> time_to_live;
    /// Until its timer or its passes are over.
    std::optional<Nanos> time_left;
    std::string owner;
    bool tied = false;
    bool persist = false;
    bool once = false;
    /// Only a timer.
    bool paused = false;
    bool visible = false;
    /// Why it lies dormant, or empty.
    std::string dormant;
    /// For people: what its caller may not expect. Else empty.
    std::string warning;
};

/// A layer shown with `persist`.
struct SavedLayer {
    /// Shared with the layer, so that saving needs no copy of its frames.
    std::shared_ptr<const Request> request;
    /// Since the Unix epoch, so that a timer and a time to live run on across a restart.
    std::chrono::milliseconds shown_at{};
    /// A timer's age is `paused_at`, or else counts from `delay` after it was shown.
    std::chrono::milliseconds delay{};
    std::optional<std::chrono::milliseconds> paused_at;
};

/// What a call would add to a display, for the limits that all displays share.
struct Growth {
    /// Negative if it replaces a larger layer.
    std::ptrdiff_t memory = 0;
    /// What would be saved, and what no longer; null for nothing.
    const Request* saves = nullptr;
    const Request* unsaves = nullptr;
};

/// Throws to turn the call down.
using Admission = std::function<void(const Growth&)>;

/// All that programs have asked one display to show.
class LayerStack {
public:
    /// `font` names the default among `fonts`; empty is the built-in one.
    LayerStack(Surface surface, std::shared_ptr<Fonts> fonts, std::string font);
    LayerStack(LayerStack&&) noexcept;
    LayerStack& operator=(LayerStack&&) noexcept;
    ~LayerStack();

    /// Replaces the request's layer. Throws Refusal, and then nothing has changed.
    void show(Request request, const std::string& owner, const Moment& now,
              const Admission& admit = {});
    /// Removes the `layer` that the options name, or `all`. Throws Refusal.
    void clear(const Options& options);
    /// Works on the timer in the `layer` that the options name. Throws Refusal.
    void control_timer(TimerAction action, std::chrono::milliseconds more, const Options& options,
                       const Moment& now);

    /// Removes the layers that are tied to `owner`.
    void drop_tied(std::string_view owner);
    /// The owners that layers are tied to.
    std::vector<std::string> tied_owners() const;

    /// Composes the layers, and removes those whose time is up.
    Rendering render(const Moment& now);
    /// What has become of layers since the last call.
    std::vector<LayerChange> take_changes();
    /// Topmost first, and then the dormant ones.
    std::vector<LayerInfo> layers(const Moment& now) const;
    /// What the layers' texts and frames take.
    std::size_t memory() const;

    /// Oldest first.
    std::vector<SavedLayer> saved() const;
    /// Changes whenever `saved()` does.
    std::uint64_t saved_revision() const;
    /// Shows a saved layer again, unless its time is up. No limit applies, and one that does not
    /// suit the display lies dormant.
    void restore(const SavedLayer& layer, const Moment& now);

    /// After a reload: keeps each layer that suits the new display, with its age and its tie. Of
    /// the others, the saved ones lie dormant; it returns the names of the rest, which are gone.
    std::vector<std::string> refit(Surface surface, std::shared_ptr<Fonts> fonts, std::string font);

private:
    void check_room_for(const Layer& layer, const Admission& admit) const;
    void add(Layer layer, const Moment& now);
    template <typename Predicate>
    void remove_if(LayerChange::Type why, Predicate unwanted);
    void note(const Layer& layer, LayerChange::Type change);
    void catch_up(const Moment& now);
    void follow_turns(Nanos now);
    bool follow_messages(const Composition& seen, Nanos now);

    Surface surface_;
    std::shared_ptr<Fonts> fonts_;
    std::string font_;
    /// Oldest first.
    std::vector<Layer> layers_;
    std::vector<LayerChange> changes_;
    bool turn_has_gone_ = false;
    std::uint64_t arrivals_ = 0;
    std::uint64_t saved_revision_ = 0;
};

}  // namespace aipled
