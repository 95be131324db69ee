#include <set>

#include "engine/containers/hash.h"
#include "engine/containers/hash_table.h"
#include "engine/containers/ordered_set.h"
#include "model/name_table.h"
#include "unit/loading.h"

namespace ambit::engine {
namespace {

struct Slot {
  // Many keys share each hash.
  std::uint32_t hash() const { return hash_pair(key / 8, 0); }
  bool vacant() const { return key == 0; }

  std::uint32_t key = 0;
};

bool has(const HashTable<Slot>& table, std::uint32_t key) {
  return table.find(Slot{key}.hash(), [&](const Slot& slot) { return slot.key == key; }) != nullptr;
}

TEST(PagedArray, ACopySharesAllButThePagesThatChange) {
  PagedArray<std::uint32_t> original;
  for (std::uint32_t i = 0; i < 1'000'000; ++i) original.append(i);
  PagedArray<std::uint32_t> copy = original;
  copy.edit(5) = 0;
  copy.append(7);
  EXPECT_EQ(original[5], 5U);
  EXPECT_EQ(copy[5], 0U);
  EXPECT_EQ(original.size() + 1, copy.size());
  EXPECT_EQ(&original[500'000], &copy[500'000]);
}

TEST(HashTable, KeepsEveryKeyAsItGrowsAndLeavesACopyAlone) {
  HashTable<Slot> table;
  table.insert({1});
  const HashTable<Slot> copy = table;
  for (std::uint32_t key = 3; key < 50'000; key += 2) table.insert({key});
  for (std::uint32_t key = 1; key < 50'000; ++key) {
    ASSERT_EQ(has(table, key), key % 2 == 1) << key;
    ASSERT_EQ(has(copy, key), key == 1) << key;
  }
}

TEST(OrderedSet, AgreesWithTheStandardSetAndLeavesACopyAlone) {
  OrderedSet<std::uint32_t> set;
  std::set<std::uint32_t> expected;
  const auto add = [&](std::uint32_t seed) {
    for (std::uint32_t i = 0; i < 10'000; ++i) {
      set.insert(hash_pair(seed, i) % 30'000);
      expected.insert(hash_pair(seed, i) % 30'000);
    }
  };
  add(1);
  const OrderedSet<std::uint32_t> copy = set;
  const std::set<std::uint32_t> expected_copy = expected;
  add(2);
  EXPECT_TRUE(std::ranges::equal(set, expected));
  EXPECT_TRUE(std::ranges::equal(copy, expected_copy));
  for (std::uint32_t key = 0; key < 30'100; key += 97) {
    const auto before = std::distance(expected.begin(), expected.lower_bound(key));
    ASSERT_EQ(set.begin().count_to(set.lower_bound(key)), static_cast<std::size_t>(before));
  }
}

TEST(HashTable, FindsTheRestAfterAnErase) {
  HashTable<Slot> table;
  for (std::uint32_t key = 1; key < 4000; ++key) table.insert({key});
  const HashTable<Slot> copy = table;
  for (std::uint32_t key = 3; key < 5000; key += 3) {
    table.erase(Slot{key}.hash(), [&](const Slot& slot) { return slot.key == key; });
  }
  EXPECT_EQ(table.size(), 2666U);
  for (std::uint32_t key = 1; key < 4000; ++key) {
    ASSERT_EQ(has(table, key), key % 3 != 0) << key;
    ASSERT_TRUE(has(copy, key)) << key;
  }
}

TEST(OrderedSet, SplitsAndDropsWholeBranches) {
  constexpr std::uint32_t kKeys = 150'000;
  OrderedSet<std::uint32_t> set;
  for (std::uint32_t key = kKeys; key-- > 0;) set.insert(key);
  const OrderedSet<std::uint32_t> copy = set;
  for (std::uint32_t key = kKeys - 2; key > 0; --key) set.erase(key);
  EXPECT_TRUE(std::ranges::equal(set, std::vector{0U, kKeys - 1}));
  EXPECT_EQ(*set.lower_bound(1), kKeys - 1);
  EXPECT_TRUE(std::ranges::equal(copy, std::views::iota(0U, kKeys)));
  EXPECT_EQ(copy.lower_bound(7).count_to(copy.lower_bound(140'007)), 140'000U);
}

TEST(NameTable, TellsApartNamesThatDifferInAnyOneByte) {
  for (std::size_t size = 1; size <= 40; ++size) {
    const std::string name(size, 'a');
    model::NameTable table;
    table.add(name);
    EXPECT_EQ(table.find(name), 0U);
    for (std::size_t i = 0; i < size; ++i) {
      const std::string other = std::string(name).replace(i, 1, "b");
      ASSERT_EQ(table.find(other), model::NameTable::kMissing) << other;
    }
  }
}

}  // namespace
}  // namespace ambit::engine
