import pytest

from awns_opt.models import CpSatModel, MilpModel


@pytest.fixture(params=[CpSatModel, MilpModel], ids=["cpsat", "milp"])
def model_class(request):
    return request.param
