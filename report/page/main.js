const data = JSON.parse(document.getElementById("data").textContent);
document.getElementById("summary").textContent = JSON.stringify(data.summary, null, 2);
