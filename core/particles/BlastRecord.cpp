#include "core/particles/BlastRecord.h"

namespace brisance {
namespace {

constexpr int kSitesAlong = 8;
/// A weaker wave than this share of the air's pressure shakes nothing.
constexpr double kFaintestWave = 2e-3;
/// A peak within the time that sound takes to cross this share of the domain is part of the last arrival.
constexpr double kSameWaveShare = 0.25;
/// Bounds a frame's size where a closed room rings on.
constexpr std::size_t kMostArrivals = 8192;

Vec3 sitePosition(const Domain& domain, const Vec3i& site) {
    return domain.min.array() +
           (domain.max - domain.min).array() * (site.cast<double>().array() + 0.5) / kSitesAlong;
}

std::uint32_t siteNumber(const Vec3i& site) {
    return site.x() + kSitesAlong * (site.y() + kSitesAlong * site.z());
}

} // namespace

void BlastRecord::listen(const GasGrid& gas, const Domain& domain, double time) {
    latest.resize(std::size_t(kSitesAlong) * kSitesAlong * kSitesAlong);
    const double sameWave =
        kSameWaveShare * (domain.max - domain.min).maxCoeff() / gas.atmosphere().soundSpeed();
    forEachIndex(Vec3i::Zero(), Vec3i::Constant(kSitesAlong - 1), [&](const Vec3i& site) {
        const Vec3 point = sitePosition(domain, site);
        const Vec3i cell = gas.layout().cellAt(point);
        if (gas.brick(gas.layout().address(cell).brick) == nullptr || !gas.layout().bounds().contains(point))
            return;
        const double still = gas.atmosphere().at(cell.z()).pressure;
        const Arrival now{float(time), float(GasState::of(gas.at(cell)).pressure - still), siteNumber(site)};
        if (!(now.peak > kFaintestWave * still))
            return;
        std::uint32_t& last = latest[now.site];
        if (last > 0 && time - arrivals[last - 1].time < sameWave) {
            if (now.peak > arrivals[last - 1].peak)
                arrivals[last - 1] = now;
        } else if (arrivals.size() < kMostArrivals) {
            arrivals.push_back(now);
            last = std::uint32_t(arrivals.size());
        }
    });
}

std::vector<Arrival> arrivalsAt(const std::vector<Arrival>& arrivals, const Domain& domain, const Air& air,
                                const Vec3& source, const Vec3& point) {
    // From a point beyond the domain, the site is the one where the line from the blast leaves it.
    const Box box(domain.min, domain.max);
    const Vec3 start = source.cwiseMax(domain.min).cwiseMin(domain.max);
    const float within =
        rayBoxInterval(box.translated(-start), Vec3f::Zero(), (point - start).cast<float>(), 1).second;
    const Vec3 place = start + std::max(within, 0.0F) * (point - start);
    const Vec3i site = (kSitesAlong * (place - domain.min).array() / box.sizes().array())
                           .max(0.0)
                           .min(kSitesAlong - 1.0)
                           .cast<int>();
    // Nearer than the sites are apart, the distances say nothing.
    const double nearest = box.sizes().minCoeff() / kSitesAlong;
    const double toSite = std::max(nearest, (sitePosition(domain, site) - source).norm());
    const double toPoint = std::max(nearest, (point - source).norm());
    const double delay = (toPoint - toSite) / GasState::atRest(air.pressure, air.temperature).soundSpeed();
    std::vector<Arrival> heard;
    for (const Arrival& arrival : arrivals)
        if (arrival.site == siteNumber(site))
            heard.push_back(
                {float(arrival.time + delay), float(arrival.peak * toSite / toPoint), arrival.site});
    return heard;
}

} // namespace brisance
