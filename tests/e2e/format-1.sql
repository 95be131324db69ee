-- A store as format 1 was first written. Every later version must open it, so it never changes.
PRAGMA application_id = 1097687668;
PRAGMA user_version = 1;
PRAGMA journal_mode = WAL;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE head (
  id INTEGER PRIMARY KEY CHECK (id = 1),
  entry INTEGER NOT NULL, hash BLOB NOT NULL,
  change_entry INTEGER NOT NULL, change_hash BLOB NOT NULL,
  last_line INTEGER NOT NULL, time INTEGER NOT NULL, indexed_entry INTEGER NOT NULL,
  checksum INTEGER NOT NULL, settled INTEGER NOT NULL);
INSERT INTO head VALUES(1,2,X'bfdc42089a34c6c824bbf1db3bd540620189922d2634e21b7dc0b702a9dcc5cb',2,X'bfdc42089a34c6c824bbf1db3bd540620189922d2634e21b7dc0b702a9dcc5cb',10,1797803723052482,0,-6930806482429885726,0);
CREATE TABLE records (
  kind INTEGER NOT NULL, key TEXT NOT NULL, json TEXT NOT NULL, born INTEGER NOT NULL,
  PRIMARY KEY (kind, key)) WITHOUT ROWID;
INSERT INTO records VALUES(0,'device','{"parents":["site"],"attrs":{"level":{"kind":"number"}}}',1);
INSERT INTO records VALUES(0,'site','{"scope":true}',1);
INSERT INTO records VALUES(0,'user','{"principal":true}',1);
INSERT INTO records VALUES(1,'viewer','{"permissions":[{"types":["device"],"actions":["read"]}]}',1);
INSERT INTO records VALUES(2,'device:d1','{"id":"device:d1","parent":"site:north","attrs":{"level":0.5}}',1);
INSERT INTO records VALUES(2,'site:north','{"id":"site:north","parent":"platform:root","ruled":["device"]}',1);
INSERT INTO records VALUES(2,'user:ana','{"id":"user:ana","parent":"platform:root"}',1);
INSERT INTO records VALUES(3,'site:north	user:ana		viewer','{"to":"user:ana","role":"viewer","at":"site:north","until":"2999-01-01T00:00:00Z"}',1);
INSERT INTO records VALUES(4,'site:north	device:*	user:*				allow','{"at":"site:north","effect":"allow","who":"user:*","actions":["read"],"resource":"device:*"}',1);
INSERT INTO records VALUES(5,'cf3c8ac691f0b5dd','{"id":"cf3c8ac691f0b5dd","principal":"user:ana","created":"2026-12-20T21:55:23.052482Z","mfa":true,"hash":"7c3f95d294a80ee83350ea26f604867c6b145961b47ada8a8ea8ea49679091b0"}',2);
CREATE TABLE entries (
  number INTEGER PRIMARY KEY, hash BLOB NOT NULL,
  first_line INTEGER NOT NULL, last_line INTEGER NOT NULL, time INTEGER NOT NULL,
  actor TEXT NOT NULL, admin_area INTEGER NOT NULL, refusal TEXT NOT NULL, attempt TEXT NOT NULL);
INSERT INTO entries VALUES(1,X'6eb1b3e403af8e153b151d2177176d66f8819f8da215bf8a6172c2081048659e',1,9,1797803722974444,'',0,'','');
INSERT INTO entries VALUES(2,X'bfdc42089a34c6c824bbf1db3bd540620189922d2634e21b7dc0b702a9dcc5cb',10,10,1797803723052482,'',0,'','');
CREATE TABLE lines (
  number INTEGER PRIMARY KEY, kind INTEGER, key TEXT NOT NULL,
  json_before TEXT NOT NULL, json_after TEXT NOT NULL, scopes TEXT NOT NULL,
  implied INTEGER NOT NULL);
INSERT INTO lines VALUES(1,0,'device','','{"parents":["site"],"attrs":{"level":{"kind":"number"}}}','platform:root',0);
INSERT INTO lines VALUES(2,0,'site','','{"scope":true}','platform:root',0);
INSERT INTO lines VALUES(3,0,'user','','{"principal":true}','platform:root',0);
INSERT INTO lines VALUES(4,1,'viewer','','{"permissions":[{"types":["device"],"actions":["read"]}]}','platform:root',0);
INSERT INTO lines VALUES(5,2,'device:d1','','{"id":"device:d1","parent":"site:north","attrs":{"level":0.5}}','platform:root	site:north',0);
INSERT INTO lines VALUES(6,2,'site:north','','{"id":"site:north","parent":"platform:root","ruled":["device"]}','platform:root	site:north',0);
INSERT INTO lines VALUES(7,2,'user:ana','','{"id":"user:ana","parent":"platform:root"}','platform:root',0);
INSERT INTO lines VALUES(8,3,'site:north	user:ana		viewer','','{"to":"user:ana","role":"viewer","at":"site:north","until":"2999-01-01T00:00:00Z"}','platform:root	site:north',0);
INSERT INTO lines VALUES(9,4,'site:north	device:*	user:*				allow','','{"at":"site:north","effect":"allow","who":"user:*","actions":["read"],"resource":"device:*"}','platform:root	site:north',0);
INSERT INTO lines VALUES(10,5,'cf3c8ac691f0b5dd','','{"id":"cf3c8ac691f0b5dd","principal":"user:ana","created":"2026-12-20T21:55:23.052482Z","mfa":true,"hash":"7c3f95d294a80ee83350ea26f604867c6b145961b47ada8a8ea8ea49679091b0"}','platform:root',0);
CREATE TABLE scope_lines (
  scope TEXT NOT NULL, entry INTEGER NOT NULL,
  first_line INTEGER NOT NULL, last_line INTEGER NOT NULL,
  PRIMARY KEY (scope, entry, first_line)) WITHOUT ROWID;
CREATE TABLE receipts (
  id INTEGER PRIMARY KEY, caller TEXT NOT NULL, key TEXT NOT NULL, fingerprint TEXT NOT NULL,
  entry INTEGER NOT NULL, edited INTEGER NOT NULL, time INTEGER NOT NULL,
  roles TEXT NOT NULL, tokens TEXT NOT NULL,
  UNIQUE (caller, key));
COMMIT;
