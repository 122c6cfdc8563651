#include "core/model/terms.h"

#include <algorithm>
#include <utility>

namespace hact {

std::vector<double> flatten(const Terms& terms) {
  std::vector<double> numbers;
  for (const NamedTerm& term : kNamedTerms) numbers.push_back(terms.*term.number);
  for (const auto* part :
       {&terms.other, &terms.arguments, &terms.income->levels, &terms.income->generator.entries}) {
    numbers.insert(numbers.end(), part->begin(), part->end());
  }
  return numbers;
}

Terms unflatten(const std::vector<double>& numbers, const Terms& like) {
  Terms terms = like;
  std::vector<double> levels = like.income->levels;
  Square rates = like.income->generator;
  auto next = numbers.begin();
  for (const NamedTerm& term : kNamedTerms) terms.*term.number = *next++;
  for (auto* part : {&terms.other, &terms.arguments, &levels, &rates.entries}) {
    for (double& number : *part) number = *next++;
  }
  if (levels != like.income->levels || rates.entries != like.income->generator.entries) {
    terms.income = std::make_shared<const Income>(std::move(levels), std::move(rates));
  }
  return terms;
}

int place_of(double Terms::*number) {
  int place = 0;
  while (kNamedTerms[place].number != number) ++place;
  return place;
}

}  // namespace hact
