#include "store/test_store.h"

#include <gtest/gtest.h>
#include <libpq-fe.h>

#include <memory>

#include "service/secrets.h"

namespace ambit::testing {
namespace {

// Not through a pooler, but as the PG* variables say.
void administer(const std::string& statement) {
  const std::unique_ptr<PGconn, void (*)(PGconn*)> connection(PQconnectdb(""), PQfinish);
  const std::unique_ptr<PGresult, void (*)(PGresult*)> result(
      PQexec(connection.get(), statement.c_str()), PQclear);
  EXPECT_EQ(PQresultStatus(result.get()), PGRES_COMMAND_OK) << PQerrorMessage(connection.get());
}

}  // namespace

TestStore::TestStore() : location{folder.path()} {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing changes the environment.
  if (const char* server = std::getenv("AMBIT_TEST_SERVER")) {
    database_ = "test_" + service::random_id();
    administer("CREATE DATABASE " + database_);
    location.database.url = server + database_;
  }
  location.create();
}

TestStore::~TestStore() {
  if (!database_.empty()) administer("DROP DATABASE " + database_ + " WITH (FORCE)");
}

service::Node::Settings TestStore::settings(service::Node::Settings others) const {
  others.data = location.data;
  others.database = location.database;
  return others;
}

}  // namespace ambit::testing
