"""Two web servers and two workers on one database and one store, as the compose file runs them."""

import hashlib
import subprocess
import sys
from urllib.parse import urlsplit
from uuid import uuid4

import boto3
import pytest
import yaml
from botocore.config import Config
from moto.server import ThreadedMotoServer

from tests.support.sites import POSTGRESQL, ROOT, wait_for
from tests.support.traffic import Traffic, assert_nothing_lost, make_companies

COMPOSE = ROOT / "docker-compose.yml"
SERVICES = yaml.safe_load(COMPOSE.read_text())["services"]


@pytest.fixture
def s3():
    """The variables of a bucket on a mock S3 server, and a function that lists it."""
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    endpoint = f"http://127.0.0.1:{server.get_host_and_port()[1]}"
    keys = {"aws_access_key_id": "testing", "aws_secret_access_key": "testing"}
    client = boto3.client(
        "s3", "us-east-1", endpoint_url=endpoint, config=Config(proxies={}), **keys
    )
    # Every mock server in a process shares its buckets.
    bucket = uuid4().hex
    client.create_bucket(Bucket=bucket)
    variables = {name.upper(): value for name, value in keys.items()} | {
        "AWS_EC2_METADATA_DISABLED": "true",
        "AWS_MAX_ATTEMPTS": "1",
        "RBC_S3_BUCKET": bucket,
        "RBC_S3_ENDPOINT_URL": endpoint,
    }

    def listing():
        return {each["Key"] for each in client.list_objects_v2(Bucket=bucket)["Contents"]}

    yield variables, listing
    server.stop()


def adapted(words, replacements):
    """A command of the compose file, with this test's own address and paths."""
    for old, new in replacements.items():
        words = [str(word).replace(old, str(new)) for word in words]
    return words


def start_two_of_each(site):
    web = adapted(SERVICES["web"]["command"], {"0.0.0.0": "127.0.0.1"})
    servers = [site.start(*web[1:], "--port", 0) for _ in range(2)]
    heartbeats = [{"/tmp/heartbeat": site.folder / f"heartbeat-{n}"} for n in range(2)]
    checks = [adapted(SERVICES["worker"]["healthcheck"]["test"], each)[1] for each in heartbeats]
    assert subprocess.run(checks[0], shell=True, capture_output=True).returncode == 1
    workers = [site.start(*adapted(SERVICES["worker"]["command"], each)[1:]) for each in heartbeats]
    for server, worker, check in zip(servers, workers, checks, strict=True):
        port = {"8000": urlsplit(server.url).port}
        site.python(*adapted(SERVICES["web"]["healthcheck"]["test"], port)[2:])
        worker.wait_until_ready()
        subprocess.run(check, shell=True, check=True)
    return [server.url for server in servers]


def test_the_compose_file_is_valid():
    checker = [sys.executable, "-m", "check_jsonschema"]
    subprocess.run([*checker, "--builtin-schema", "vendor.compose-spec", COMPOSE], check=True)


@pytest.mark.processes
@pytest.mark.skipif(not POSTGRESQL, reason="needs PostgreSQL: run it through .ci/with-postgresql")
@pytest.mark.parametrize("store", ["folder", "s3"])
def test_two_of_each_share_the_work_and_move_to_the_other_store(new_site, s3, store):
    variables, listing = s3
    in_s3, in_folder = new_site(**variables), new_site()
    site, other = (in_s3, in_folder) if store == "s3" else (in_folder, in_s3)
    companies = site.call(make_companies, 2)
    urls = start_two_of_each(site)

    with Traffic(urls, companies) as traffic:
        traffic.wait_for_submissions()
    for client in traffic.clients:
        assert client.call("GET", "/packet?version=1").status_code == 202
    hashes = {hashlib.sha256(client.packet(1)).hexdigest() for client in traffic.clients}
    jobs = "SELECT status, attempt FROM core_job"
    wait_for(lambda: site.query(jobs) == [("done", 1)] * 2, "each job to end, having run once")
    assert set(traffic.statuses) == {200, 202}
    assert not traffic.cut_off

    site.run("backup", backup := site.folder / "site.zip")
    other.run("restore", backup)
    for each in (site, other):
        assert_nothing_lost(each, traffic.acknowledged())
    keys = {f"{sha256[:2]}/{sha256}" for sha256 in hashes}
    files = in_folder.data / "files"
    assert listing() == keys == {str(path.relative_to(files)) for path in files.glob("*/*")}
    assert not (in_s3.data / "files").exists()
