// Solving a program, checking CLP's verdict, and trying again when it does not hold.
#include <ClpEventHandler.hpp>
#include <algorithm>
#include <climits>
#include <cmath>
#include <memory>

#include "state.hpp"

namespace {

// An optimum may miss a bound, or the sign of a reduced cost, by this much. CLP aims at 1e-7
// and allows itself more when it measures a rounding error.
constexpr double kOptimumSlack = 2e-6;
// In a ray whose largest entry is 1, a smaller weight than this is a rounded zero.
constexpr double kRayZero = 1e-9;
// A certificate must show an infeasibility above CLP's own primal tolerance.
constexpr double kLeastInfeasibility = 1e-7;
// No cost may reach this, or an assertion in CLP fails.
constexpr double kLargestCost = 1e24;

// The values of ClpModel::status.
enum { kClpOptimal, kClpInfeasible, kClpUnbounded };

bool isSet(const int *flag) { return flag != nullptr && __atomic_load_n(flag, __ATOMIC_RELAXED) != 0; }

class StopHandler : public ClpEventHandler {
 public:
  explicit StopHandler(const int *stop) : stop_(stop) {}
  int event(Event which) override { return which == endOfIteration && isSet(stop_) ? 0 : -1; }
  ClpEventHandler *clone() const override { return new StopHandler(*this); }

 private:
  const int *stop_;
};

// complementary says whether each value is within its bounds, and on the bound that the sign
// of its price demands.
bool complementary(int count, const double *value, const double *lower, const double *upper, const double *price) {
  for (int k = 0; k < count; k++) {
    const double slack = kOptimumSlack * std::max(1.0, std::fabs(value[k]));
    const double above = value[k] - lower[k], below = upper[k] - value[k];
    if (!(above >= -slack && below >= -slack)) return false;
    if (!(price[k] <= kOptimumSlack || above <= slack)) return false;
    if (!(price[k] >= -kOptimumSlack || below <= slack)) return false;
  }
  return true;
}

bool isOptimal(const ClpSimplex &s) {
  return complementary(s.numberRows(), s.getRowActivity(), s.getRowLower(), s.getRowUpper(), s.getRowPrice()) &&
         complementary(s.numberColumns(), s.getColSolution(), s.getColLower(), s.getColUpper(), s.getReducedCost());
}

// leastProduct is the least weight·x over the bounds of x.
double leastProduct(int count, const double *weight, const double *lower, const double *upper) {
  double sum = 0;
  for (int k = 0; k < count; k++) {
    const double bound = weight[k] > 0 ? lower[k] : upper[k];
    if (std::fabs(bound) < kNoBound) {
      sum += weight[k] * bound;
    } else if (std::fabs(weight[k]) > kRayZero) {
      return -HUGE_VAL;
    }
  }
  return sum;
}

bool hasCrossedBounds(int count, const double *lower, const double *upper) {
  for (int k = 0; k < count; k++) {
    if (lower[k] > upper[k] + kLeastInfeasibility) return true;
  }
  return false;
}

// startFromSlacks drops the basis, and puts each column on a bound. CLP's own allSlackBasis(true) also writes the
// values to a work array of the last solve, which is too short once columns have been added.
void startFromSlacks(ClpSimplex &s) {
  s.createStatus();
  for (int j = 0; j < s.numberColumns(); j++) {
    const bool hasLower = s.columnLower()[j] > -kNoBound, hasUpper = s.columnUpper()[j] < kNoBound;
    s.primalColumnSolution()[j] = hasLower ? s.columnLower()[j] : hasUpper ? s.columnUpper()[j] : 0;
    s.setColumnStatus(j, hasLower ? ClpSimplex::atLowerBound : hasUpper ? ClpSimplex::atUpperBound : ClpSimplex::isFree);
  }
}

// Run is one solve, with all of its attempts.
class Run {
 public:
  Run(fb_clp &lp, int maxIterations, const int *stop)
      : lp_(lp), s_(lp.simplex), limit_(maxIterations > 0 ? maxIterations : INT_MAX), stop_(stop) {
    lp_.iterations = 0;
    lp_.ray.clear();
    watch(stop);
  }
  // The flag is Go's memory, which C may not keep.
  ~Run() { watch(nullptr); }

  int solve(bool dual) {
    const double *cost = s_.getObjCoefficients();
    if (!kAssertionsAreCaught &&
        !std::all_of(cost, cost + s_.numberColumns(), [](double c) { return std::fabs(c) < kLargestCost; })) {
      return FB_CLP_FAILED;
    }
    if (hasCrossedBounds(s_.numberRows(), s_.rowLower(), s_.rowUpper()) ||
        hasCrossedBounds(s_.numberColumns(), s_.columnLower(), s_.columnUpper())) {
      return FB_CLP_INFEASIBLE;
    }
    int status = attempt(dual);
    if (status == FB_CLP_FAILED) status = attempt(!dual);
    if (status == FB_CLP_FAILED) status = attemptAfresh();
    if (status == FB_CLP_FAILED) status = attemptInTwoPhases();
    return status;
  }

 private:
  void watch(const int *stop) {
    const StopHandler handler(stop);
    s_.passInEventHandler(&handler);
  }

  bool mustStop() const { return isSet(stop_) || lp_.iterations >= limit_; }

  void pivot(ClpSimplex &s, bool dual) {
    const int perturbation = s.perturbation();  // A solve may leave it switched off.
    s.setMaximumIterations(limit_ - lp_.iterations);
    s.setNumberIterations(0);
    dual ? s.dual() : s.primal();
    s.setPerturbation(perturbation);
    lp_.iterations += s.numberIterations();
  }

  // attempt returns FB_CLP_FAILED for a verdict that it cannot confirm.
  int attempt(bool dual) {
    pivot(s_, dual);
    if (s_.status() == kClpOptimal && isOptimal(s_)) return FB_CLP_OPTIMAL;
    if (s_.status() == kClpInfeasible) {
      const std::unique_ptr<double[]> ray(s_.infeasibilityRay());
      if (ray && (certify(ray.get(), -1) || certify(ray.get(), 1))) return FB_CLP_INFEASIBLE;
    }
    if (mustStop()) return FB_CLP_STOPPED;
    return FB_CLP_FAILED;
  }

  // attemptAfresh drops the basis and scales the matrix.
  int attemptAfresh() {
    const int scaling = s_.scalingFlag();
    startFromSlacks(s_);
    s_.scaling(1);
    pivot(s_, true);
    s_.scaling(scaling);
    return mustStop() ? FB_CLP_STOPPED : attempt(false);
  }

  // attemptInTwoPhases first minimises the rows' violations. That gives a certificate, or a
  // feasible start, the only place from which a verdict of unbounded can be trusted.
  int attemptInTwoPhases() {
    const int rows = s_.numberRows(), columns = s_.numberColumns();
    ClpSimplex elastic(s_);
    std::fill_n(elastic.objective(), columns, 0.0);
    for (int i = 0; i < rows; i++) {
      for (const double sign : {-1.0, 1.0}) elastic.addColumn(1, &i, &sign, 0, COIN_DBL_MAX, 1);
    }
    startFromSlacks(elastic);
    pivot(elastic, false);
    if (mustStop()) return FB_CLP_STOPPED;
    if (certify(elastic.getRowPrice(), 1)) return FB_CLP_INFEASIBLE;
    if (elastic.status() != kClpOptimal || elastic.objectiveValue() > kOptimumSlack) return FB_CLP_FAILED;

    for (int i = 0; i < rows; i++) s_.setRowStatus(i, elastic.getRowStatus(i));
    for (int j = 0; j < columns; j++) s_.setColumnStatus(j, elastic.getColumnStatus(j));
    std::copy_n(elastic.getRowActivity(), rows, s_.primalRowSolution());
    std::copy_n(elastic.getColSolution(), columns, s_.primalColumnSolution());
    const int status = attempt(false);
    return status == FB_CLP_FAILED && s_.status() == kClpUnbounded ? FB_CLP_UNBOUNDED : status;
  }

  // certify keeps y = sign·direction as the ray if y·(activity − Ax) is positive for all
  // activities and values within their bounds, so that the two can never be equal.
  bool certify(const double *direction, double sign) {
    std::vector<double> ray(direction, direction + s_.numberRows());
    double largest = 0;
    for (const double y : ray) largest = std::max(largest, std::fabs(y));
    if (!(largest > 0)) return false;
    for (double &y : ray) y *= sign / largest;

    std::vector<double> reduced(s_.numberColumns(), 0.0);
    s_.clpMatrix()->transposeTimes(-1, ray.data(), reduced.data());
    const double infeasibility = leastProduct(s_.numberRows(), ray.data(), s_.rowLower(), s_.rowUpper()) +
                                 leastProduct(s_.numberColumns(), reduced.data(), s_.columnLower(), s_.columnUpper());
    if (!(infeasibility > kLeastInfeasibility)) return false;
    lp_.ray = std::move(ray);
    return true;
  }

  fb_clp &lp_;
  ClpSimplex &s_;
  const int limit_;
  const int *stop_;
};

}  // namespace

int fb_clp_solve(fb_clp *lp, int dual, int max_iterations, const int *stop) {
  int status = FB_CLP_FAILED;
  change(lp, [&](ClpSimplex &) { status = Run(*lp, max_iterations, stop).solve(dual != 0); });
  return usable(lp) ? status : FB_CLP_FAILED;
}
